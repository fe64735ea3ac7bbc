import { InputError, type Settings } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';

type Comparison = Settings['matrix']['comparisons'][number];

export interface Weighting {
  /** The weights add up to 1. */
  criteria: { column: string; weight: number }[];
  /** 0 where the comparisons agree with each other. Saaty accepts up to 0.1. */
  consistencyRatio: number;
}

/** The mean consistency index of random comparisons (Saaty 1980), by number of criteria. */
const RANDOM_INDEX = [0, 0, 0, 0.58, 0.9, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49];
const POWER_STEPS = 500;

function ratioOf(first: string, second: string, comparisons: Comparison[]): number {
  const ratios = comparisons.flatMap(({ more, less, times }) => {
    if (more === first && less === second) return times;
    return more === second && less === first ? 1 / times : [];
  });
  if (first === second && ratios.length === 0) return 1;
  if (first === second) throw new InputError(`matrix.comparisons: ${first} is compared with itself`);
  if (ratios.length === 1) return ratios[0];
  throw new InputError(`matrix.comparisons: compare ${first} with ${second} once, not ${ratios.length} times`);
}

/** The analytic hierarchy process (Saaty 1980): the weights are the principal eigenvector of the comparisons. */
export function weighCriteria(comparisons: Comparison[]): Weighting {
  const columns = [...new Set(comparisons.flatMap(({ more, less }) => [more, less]))];
  const ratios = columns.map((first) => columns.map((second) => ratioOf(first, second, comparisons)));
  const count = columns.length;
  let weights = columns.map(() => 1 / count);
  let eigenvalue = count;
  for (let step = 0; step < POWER_STEPS; step++) {
    const product = ratios.map((row) => sum(row.map((ratio, at) => ratio * weights[at])));
    eigenvalue = sum(product);
    weights = product.map((value) => value / eigenvalue);
  }
  return {
    criteria: columns.map((column, at) => ({ column, weight: weights[at] })),
    consistencyRatio: count <= 2 ? 0 : Math.max(0, (eigenvalue - count) / (count - 1) / RANDOM_INDEX[count]),
  };
}
