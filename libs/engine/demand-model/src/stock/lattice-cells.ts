import type { PositionTable } from './position-table';
import { LATTICE_POINTS, type Sizes } from './sizes';

/** The chances of 0, 1, 2 ... withdrawals in a lead time: from any moment, and ahead of a withdrawal. */
export interface CountChances {
  inSpan: number[];
  ahead: number[];
}

const [demand, ahead, withLater, exact] = Array.from({ length: 4 }, () => new Float64Array(LATTICE_POINTS));

/**
 * Extends the table to the end of one lattice, by summing over the number of withdrawals. At a spacing of 1 this is
 * exact. On a coarser lattice, a withdrawal that finds none ahead is still exact at each point, and what was split
 * is spread evenly around it.
 */
export function addLatticeCells(table: PositionTable, sizes: Sizes, counts: CountChances, spacing: number): void {
  sumOverCounts(sizes, counts, spacing);
  const alone = counts.ahead[0];
  const single = sizes.lattice(spacing).sumOf(1);
  const { values, chances } = sizes;
  const cell = { start: 0, width: spacing, fill: 0, jump: 0, coversDemand: 0, coversAhead: 0, coversWithdrawal: 0 };
  const evenShare = (spacing - 1) / (2 * spacing);
  let [size, fits, later] = [0, 0, 0];
  for (let point = 0; point < LATTICE_POINTS && table.missAtEnd > NEGLIGIBLE_MISS; point++) {
    const fitted = fits;
    cell.start = point * spacing;
    while (size < values.length && values[size] <= cell.start) fits += chances[size++];
    later += withLater[point];
    cell.coversDemand += demand[point];
    cell.coversAhead += ahead[point];
    cell.coversWithdrawal += alone * single[point] + withLater[point];
    cell.fill = alone * fits + later - evenShare * (withLater[point] - exact[point]);
    cell.jump = alone * (fits - fitted) + exact[point];
    if (cell.start >= table.reach) table.add(cell);
  }
}

/** A table ends where fewer withdrawals than this are missed. */
export const NEGLIGIBLE_MISS = 2e-5;

function sumOverCounts(sizes: Sizes, counts: CountChances, spacing: number): void {
  const lattice = sizes.lattice(spacing);
  for (const row of [demand, ahead, withLater, exact]) row.fill(0);
  let unsplit = 1;
  for (let count = 0; count < Math.max(counts.inSpan.length, counts.ahead.length + 1); count++) {
    const first = count * Math.floor(sizes.values[0] / spacing);
    if (first >= LATTICE_POINTS) return;
    const sum = lattice.sumOf(count);
    const inSpan = count < counts.inSpan.length ? counts.inSpan[count] : 0;
    const before = count < counts.ahead.length ? counts.ahead[count] : 0;
    const including = count >= 2 && count <= counts.ahead.length ? counts.ahead[count - 1] : 0;
    const exactly = including * unsplit;
    for (let point = first; point < LATTICE_POINTS; point++) {
      const chance = sum[point];
      demand[point] += inSpan * chance;
      ahead[point] += before * chance;
      withLater[point] += including * chance;
      exact[point] += exactly * chance;
    }
    unsplit *= lattice.exactShare;
  }
}
