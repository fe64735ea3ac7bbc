import type { Cell, PositionTable } from './position-table';
import { MOST_POINTS, type SizeLattice } from './size-lattice';
import type { Sizes } from './sizes';

/** The chances of 0, 1, 2 ... withdrawals in a lead time: from any moment, and ahead of a withdrawal. */
export interface CountChances {
  inSpan: number[];
  ahead: number[];
}

/** By point: lead-time demand, demand ahead, that with the withdrawal where any is ahead, and its unsplit part. */
const demand = new Float64Array(MOST_POINTS);
const ahead = new Float64Array(MOST_POINTS);
const withLater = new Float64Array(MOST_POINTS);
const exact = new Float64Array(MOST_POINTS);
const cell: Cell = {
  start: 0.5,
  width: 0.5,
  fill: 0.5,
  jump: 0.5,
  coversDemand: 0.5,
  coversAhead: 0.5,
  coversWithdrawal: 0.5,
};

/**
 * Extends the table to the end of one lattice, by summing over the number of withdrawals. At a spacing of 1 this is
 * exact. On a coarser lattice, a withdrawal that finds none ahead is still exact at each point, and what was split
 * is spread evenly around it.
 */
export function addLatticeCells(
  table: PositionTable,
  { values, chances }: Sizes,
  counts: CountChances,
  lattice: SizeLattice,
): void {
  sumOverCounts(counts, lattice);
  const { spacing, points, sums } = lattice;
  const alone = counts.ahead[0];
  const single = lattice.rowOf(1);
  const evenShare = (spacing - 1) / (2 * spacing);
  cell.width = spacing;
  cell.coversDemand = cell.coversAhead = cell.coversWithdrawal = 0;
  for (let point = 0, size = 0, fits = 0, later = 0; point < points && !table.isComplete; point++) {
    const fitted = fits;
    cell.start = point * spacing;
    while (size < values.length && values[size] <= cell.start) fits += chances[size++];
    later += withLater[point];
    cell.coversDemand += demand[point];
    cell.coversAhead += ahead[point];
    cell.coversWithdrawal += alone * sums[single + point] + withLater[point];
    cell.fill = alone * fits + later - evenShare * (withLater[point] - exact[point]);
    cell.jump = alone * (fits - fitted) + exact[point];
    if (cell.start >= table.reach) table.add(cell);
  }
}

function sumOverCounts(counts: CountChances, lattice: SizeLattice): void {
  const { points, lowest, sums } = lattice;
  for (let point = 0; point < points; point++) demand[point] = ahead[point] = withLater[point] = exact[point] = 0;
  const most = Math.max(counts.inSpan.length - 1, counts.ahead.length);
  for (let count = 0, unsplit = 1; count <= most && count * lowest < points; count++) {
    const row = lattice.rowOf(count);
    const inSpan = count < counts.inSpan.length ? counts.inSpan[count] : 0;
    const before = count < counts.ahead.length ? counts.ahead[count] : 0;
    const including = count >= 2 && count <= counts.ahead.length ? counts.ahead[count - 1] : 0;
    const exactly = including * unsplit;
    for (let point = count * lowest; point < points; point++) {
      const chance = sums[row + point];
      demand[point] += inSpan * chance;
      ahead[point] += before * chance;
      withLater[point] += including * chance;
      exact[point] += exactly * chance;
    }
    unsplit *= lattice.exactShare;
  }
}
