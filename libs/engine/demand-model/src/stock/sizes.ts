import type { SizeDistribution } from '@sparewise/domain';

/** Points of a lattice. Demand beyond them is worked out on a coarser one. */
export const LATTICE_POINTS = 40;

/** The distribution of one withdrawal's size, in steps, ready for sums. */
export class Sizes {
  readonly values: number[];
  readonly chances: number[];
  readonly mean: number = 0;
  readonly variance: number = 0;
  readonly thirdMoment: number = 0;
  private readonly lattices: SizeLattice[] = [];

  constructor({ steps, weights }: SizeDistribution) {
    let total = 0;
    for (const weight of weights) total += weight;
    this.values = steps;
    this.chances = weights.map((weight) => weight / total);
    for (let at = 0; at < steps.length; at++) this.mean += steps[at] * this.chances[at];
    for (let at = 0; at < steps.length; at++) {
      const off = steps[at] - this.mean;
      this.variance += off * off * this.chances[at];
      this.thirdMoment += off * off * off * this.chances[at];
    }
  }

  quantile(probability: number): number {
    let [at, reached] = [0, this.chances[0]];
    while (reached < probability && at + 1 < this.values.length) reached += this.chances[++at];
    return this.values[at];
  }

  /** The mean of the size or the limit, whichever is less. */
  meanUpTo(limit: number): number {
    let mean = 0;
    for (let at = 0; at < this.values.length; at++) mean += Math.min(limit, this.values[at]) * this.chances[at];
    return mean;
  }

  /** The variance that moving sizes onto multiples of `spacing` adds to one withdrawal. */
  blurAt(spacing: number): number {
    let added = 0;
    for (let at = 0; at < this.values.length; at++) {
      const over = this.values[at] % spacing;
      added += over * (spacing - over) * this.chances[at];
    }
    return added;
  }

  lattice(spacing: number): SizeLattice {
    for (const known of this.lattices) if (known.spacing === spacing) return known;
    const lattice = new SizeLattice(this, spacing);
    this.lattices.push(lattice);
    return lattice;
  }
}

const emptyRow = (): number[] => EMPTY_ROW.slice();
const EMPTY_ROW = Array.from({ length: LATTICE_POINTS }, () => 0.5).fill(0);

/** Sums of withdrawals on multiples of `spacing`. A size between two points is split so as to keep its mean. */
export class SizeLattice {
  /** The chance that a size needs no splitting. */
  readonly exactShare: number = 0;
  private readonly sums: number[][];
  private readonly occupied: number[] = [];

  constructor(
    { values, chances }: Sizes,
    readonly spacing: number,
  ) {
    const [none, one] = [emptyRow(), emptyRow()];
    none[0] = 1;
    for (let at = 0; at < values.length; at++) {
      const point = Math.floor(values[at] / spacing);
      const over = values[at] / spacing - point;
      if (over === 0) this.exactShare += chances[at];
      if (point < LATTICE_POINTS) one[point] += chances[at] * (1 - over);
      if (point + 1 < LATTICE_POINTS) one[point + 1] += chances[at] * over;
    }
    for (let point = 0; point < LATTICE_POINTS; point++) if (one[point] > 0) this.occupied.push(point);
    this.sums = [none, one];
  }

  /** The chance at each point for the sum of this many withdrawals. */
  sumOf(count: number): number[] {
    while (this.sums.length <= count) this.sums.push(this.plusOne(this.sums[this.sums.length - 1]));
    return this.sums[count];
  }

  private plusOne(before: number[]): number[] {
    const after = emptyRow();
    const { occupied } = this;
    const one = this.sums[1];
    for (let at = 0; at < occupied.length; at++) {
      const size = occupied[at];
      const chance = one[size];
      for (let point = size; point < LATTICE_POINTS; point++) after[point] += chance * before[point - size];
    }
    return after;
  }
}

/** Several distributions as one, each counted as often as its share says. */
export function mixSizes(parts: { sizes: SizeDistribution; share: number }[]): SizeDistribution {
  const byStep = new Map<number, number>();
  for (const { sizes, share } of parts) {
    const scale = share / sizes.weights.reduce((total, weight) => total + weight, 0);
    sizes.steps.forEach((step, at) => byStep.set(step, (byStep.get(step) ?? 0) + scale * sizes.weights[at]));
  }
  const steps = [...byStep.keys()].sort((a, b) => a - b);
  return { steps, weights: steps.map((step) => byStep.get(step) ?? 0) };
}
