import type { Sizes } from './sizes';
import { MOST_COUNTED } from './withdrawal-counts';

/** The most points that a lattice has. Demand beyond them is worked out on a coarser one. */
export const MOST_POINTS = 40;

/** Sums of withdrawals on multiples of `spacing`. A size between two points is split so as to keep its mean. */
export class SizeLattice {
  sizes?: Sizes;
  spacing = 0;
  points = 0;
  /** The chance that a size needs no splitting. */
  exactShare = 0.5;
  /** The lowest point that one withdrawal reaches. */
  lowest = 0;
  /** A row of MOST_POINTS for each number of withdrawals: the chance of their sum at each point. */
  readonly sums = new Float64Array((MOST_COUNTED + 2) * MOST_POINTS);
  private rows = 0;

  reset(sizes: Sizes, spacing: number, points: number): this {
    const { values, chances } = sizes;
    const { sums } = this;
    let exactShare = 0;
    sums.fill(0, 0, 2 * MOST_POINTS)[0] = 1;
    for (let at = 0; at < values.length; at++) {
      const point = Math.floor(values[at] / spacing);
      const over = values[at] / spacing - point;
      if (over === 0) exactShare += chances[at];
      if (point < points) sums[MOST_POINTS + point] += chances[at] * (1 - over);
      if (point + 1 < points) sums[MOST_POINTS + point + 1] += chances[at] * over;
    }
    this.sizes = sizes;
    this.spacing = spacing;
    this.points = points;
    this.exactShare = exactShare;
    this.lowest = Math.min(points, Math.floor(values[0] / spacing));
    this.rows = 2;
    return this;
  }

  /** Where the row for this many withdrawals starts in `sums`. It holds from the point `count * lowest` on. */
  rowOf(count: number): number {
    while (this.rows <= count) this.addRow();
    return count * MOST_POINTS;
  }

  private addRow(): void {
    const { sums, points, lowest } = this;
    const count = this.rows++;
    if (count % 2 === 0) return this.addDoubled(count);
    const before = (count - 1) * MOST_POINTS;
    for (let point = count * lowest; point < points; point++) {
      const last = point - (count - 1) * lowest;
      let chance = 0;
      for (let size = lowest; size <= last; size++) chance += sums[MOST_POINTS + size] * sums[before + point - size];
      sums[before + MOST_POINTS + point] = chance;
    }
  }

  /** An even count is two like halves, so each pair of points is needed only once. */
  private addDoubled(count: number): void {
    const { sums, points, lowest } = this;
    const half = (count >> 1) * MOST_POINTS;
    const least = (count >> 1) * lowest;
    for (let point = count * lowest; point < points; point++) {
      let low = half + least;
      let high = half + point - least;
      let chance = 0;
      while (low < high) chance += sums[low++] * sums[high--];
      sums[count * MOST_POINTS + point] = 2 * chance + (low === high ? sums[low] * sums[low] : 0);
    }
  }
}

/** The last few lattices are kept for a part's other stocks, and then written over, which spares allocating any. */
const recent = Array.from({ length: 8 }, () => new SizeLattice());
let oldest = 0;

/** The lattice holds only until the next call. */
export function latticeOf(sizes: Sizes, spacing: number, points: number): SizeLattice {
  for (const known of recent)
    if (known.sizes === sizes && known.spacing === spacing && known.points === points) return known;
  oldest = (oldest + 1) % recent.length;
  return recent[oldest].reset(sizes, spacing, points);
}
