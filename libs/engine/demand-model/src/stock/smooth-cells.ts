import type { PositionTable } from './position-table';
import type { Sizes } from './sizes';
import type { CountMoments } from './withdrawal-counts';

export interface Shape {
  mean: number;
  deviation: number;
  skewness: number;
}

/** The first three moments of a random number of withdrawals, with `extra` more that are certain. */
export function shapeOf({ mean, variance }: CountMoments, sizes: Sizes, extra = 0): Shape {
  const countThird = mean > 0 ? variance * ((2 * variance) / mean - 1) : 0;
  const deviation = Math.max(0.2, Math.sqrt((mean + extra) * sizes.variance + variance * sizes.mean ** 2));
  const third =
    (mean + extra) * sizes.thirdMoment +
    3 * variance * sizes.mean * sizes.variance +
    countThird * sizes.mean * sizes.mean * sizes.mean;
  return {
    mean: (mean + extra) * sizes.mean,
    deviation,
    skewness: Math.min(3, Math.max(0.01, third / (deviation * deviation * deviation))),
  };
}

const FIRST_SPACINGS = [1, 2, 5];

/** The value of 1, 2, 5, 10, 20 ... with this index. */
export function roundSpacing(index: number): number {
  return index < 3 ? FIRST_SPACINGS[index] : 10 * roundSpacing(index - 3);
}

const MOST_CELLS = 120;

/** Fills the table from shifted gamma distributions, for demand that is the sum of many withdrawals. */
export function addSmoothCells(table: PositionTable, sizes: Sizes, inSpan: CountMoments, before: CountMoments): void {
  const shapes = [shapeOf(inSpan, sizes), shapeOf(before, sizes), shapeOf(before, sizes, 1)];
  const [demand, ahead, including] = shapes;
  const lowest = Math.max(
    0,
    Math.min(...shapes.map(({ mean, deviation, skewness }) => mean - deviation * Math.min(4.5, 2 / skewness))),
  );
  const highest = Math.max(...shapes.map(({ mean, deviation, skewness }) => mean + deviation * (4.2 + 2.8 * skewness)));
  let index = 0;
  while (roundSpacing(index) * MOST_CELLS < highest - lowest) index++;
  const width = roundSpacing(index);
  const first = Math.max(0, Math.floor(lowest / width) - 1) * width;
  if (first > 0)
    table.add({ start: 0, width: first, fill: 0, jump: 0, coversDemand: 0, coversAhead: 0, coversWithdrawal: 0 });
  for (let start = first; start <= highest; start += width) {
    const middle = start + width / 2;
    const coversWithdrawal = chanceBelow(including, middle);
    const fill = start === 0 ? 0 : width === 1 ? coversWithdrawal : chanceBelow(including, start + 0.5);
    table.add({
      start,
      width,
      fill,
      jump: 0,
      coversDemand: chanceBelow(demand, middle),
      coversAhead: chanceBelow(ahead, middle),
      coversWithdrawal,
    });
  }
}

/** Wilson and Hilferty's cube root of a gamma variable, then Page's (1977) logistic form of the normal distribution. */
function chanceBelow({ mean, deviation, skewness }: Shape, value: number): number {
  const ratio = 1 + (skewness * (value - mean)) / (2 * deviation);
  if (ratio <= 0) return 0;
  const z = (6 / skewness) * (Math.cbrt(ratio) - 1) + skewness / 6;
  return 1 / (1 + Math.exp(-z * (1.5976 + 0.070566 * z * z)));
}
