/** What is known of the inventory positions from `start` up to the next cell. All are chances. */
export interface Cell {
  start: number;
  width: number;
  /** That a withdrawal is filled at position `start`, and how much of this comes only at exactly that position. */
  fill: number;
  jump: number;
  /** Means over the cell, that the position covers: lead-time demand, that ahead of a withdrawal, and that with it. */
  coversDemand: number;
  coversAhead: number;
  coversWithdrawal: number;
}

/** The columns of a table that can be averaged over a range of positions. Each is a value, a slope and a running sum. */
export const FILL = 0;
export const STOCK = 3;
export const UNITS_FILLED = 6;
export type Measure = typeof FILL | typeof STOCK | typeof UNITS_FILLED;
const ROW = 9;
const NEGLIGIBLE_MISS = 1e-4;

/** Fill, stock on hand and units filled at every inventory position, as straight pieces. Positions count steps. */
export class PositionTable {
  readonly starts: number[] = [];
  private readonly rows: number[] = [];
  private end = 0;
  private lastFill = 0;
  private leastCovered = 0;

  constructor(private readonly meanSize: number) {}

  add({ start, width, fill, jump, coversDemand, coversAhead, coversWithdrawal }: Cell): void {
    const { rows, starts } = this;
    const level = Math.min(1, Math.max(fill, this.lastFill));
    const unitsSlope = Math.max(0, coversAhead - coversWithdrawal);
    if (starts.length === 0) {
      rows.push(level, 0, 0, 0, coversDemand, 0, 0, unitsSlope, 0);
    } else {
      const last = rows.length - ROW;
      const span = start - starts[starts.length - 1];
      const pairs = (span * (span - 1)) / 2;
      rows[last + 1] = Math.max(0, level - jump - rows[last]) / span;
      rows.push(
        level,
        0,
        rows[last + 2] + span * rows[last] + pairs * rows[last + 1],
        rows[last + 3] + span * rows[last + 4],
        coversDemand,
        rows[last + 5] + span * rows[last + 3] + pairs * rows[last + 4],
        rows[last + 6] + span * rows[last + 7],
        unitsSlope,
        rows[last + 8] + span * rows[last + 6] + pairs * rows[last + 7],
      );
    }
    starts.push(start);
    this.end = start + width;
    this.lastFill = level;
    this.leastCovered = Math.min(level, coversDemand);
  }

  /** Ends the table with a cell, without limit, where nothing is ever short. */
  close(): void {
    this.add({
      start: this.end,
      width: Infinity,
      fill: 1,
      jump: 0,
      coversDemand: 1,
      coversAhead: 1,
      coversWithdrawal: 1,
    });
    this.rows[this.rows.length - ROW + UNITS_FILLED] = this.meanSize;
  }

  /** The first position that the cells so far leave out. */
  get reach(): number {
    return this.end;
  }

  /** True once next to nothing is short at the last cell. */
  get isComplete(): boolean {
    return this.leastCovered > 1 - NEGLIGIBLE_MISS;
  }

  valueAt(measure: Measure, cell: number): number {
    return this.rows[cell * ROW + measure];
  }

  slopeAt(measure: Measure, cell: number): number {
    return this.rows[cell * ROW + measure + 1];
  }

  /** The cell that holds a position of zero or more. */
  cellOf(position: number): number {
    const { starts } = this;
    if (position < starts.length && starts[position] === position) return position;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The sum of a measure over all positions below this one, which lies in `cell`. */
  sumBelow(measure: Measure, position: number, cell: number): number {
    const at = cell * ROW + measure;
    const span = position - this.starts[cell];
    return this.rows[at + 2] + span * (this.rows[at] + (this.rows[at + 1] * (span - 1)) / 2);
  }

  /** The mean of a measure over `count` positions from `lowest` up. It is zero at negative positions. */
  average(measure: Measure, lowest: number, count: number): number {
    const from = Math.max(0, lowest);
    const to = lowest + count;
    if (to <= 0) return 0;
    const first = this.cellOf(from);
    const last = this.cellOf(to);
    if (first < last) return (this.sumBelow(measure, to, last) - this.sumBelow(measure, from, first)) / count;
    const counted = Math.min(count, to);
    const middle = from - this.starts[first] + (counted - 1) / 2;
    return ((this.valueAt(measure, first) + this.slopeAt(measure, first) * middle) * counted) / count;
  }
}
