/** The most points that a lattice has. Demand beyond them is worked out on a coarser one. */
export const MOST_POINTS = 40;

/** Filled with a fraction first, so that copies are stored as doubles from the start. */
const EMPTY_ROW = Array.from({ length: MOST_POINTS }, () => 0.5).fill(0);

/** Sums of withdrawals on multiples of `spacing`. A size between two points is split so as to keep its mean. */
export class SizeLattice {
  /** The chance that a size needs no splitting. */
  readonly exactShare: number;
  /** The lowest point that one withdrawal reaches. */
  readonly lowest: number;
  private readonly sums: number[][];

  constructor(
    { values, chances }: { values: number[]; chances: number[] },
    readonly spacing: number,
    readonly points: number,
  ) {
    const none = EMPTY_ROW.slice(0, points);
    const one = EMPTY_ROW.slice(0, points);
    let exactShare = 0;
    none[0] = 1;
    for (let at = 0; at < values.length; at++) {
      const point = Math.floor(values[at] / spacing);
      const over = values[at] / spacing - point;
      if (over === 0) exactShare += chances[at];
      if (point < points) one[point] += chances[at] * (1 - over);
      if (point + 1 < points) one[point + 1] += chances[at] * over;
    }
    this.exactShare = exactShare;
    this.lowest = Math.floor(values[0] / spacing);
    this.sums = [none, one];
  }

  /** The chance at each point for the sum of this many withdrawals. */
  sumOf(count: number): number[] {
    while (this.sums.length <= count) this.addOne();
    return this.sums[count];
  }

  private addOne(): void {
    const { sums, points, lowest } = this;
    const one = sums[1];
    const before = sums[sums.length - 1];
    const first = lowest * (sums.length - 1);
    const after = EMPTY_ROW.slice(0, points);
    for (let size = lowest; size + first < points; size++) {
      const chance = one[size];
      if (chance === 0) continue;
      for (let point = size + first; point < points; point++) after[point] += chance * before[point - size];
    }
    sums.push(after);
  }
}
