import type { Day } from '@sparewise/domain';

/** Days are counted in stretches, since a map with an entry for each day took longer than reading the rows. */
const STRETCH_BITS = 5;
const STRETCH_DAYS = 2 ** STRETCH_BITS;
/** With what the array itself takes. */
const STRETCH_BYTES = 8 * STRETCH_DAYS + 200;

/** How many movements there are on each day, and how many of them have a quantity above zero. */
export class DayCounts {
  private readonly stretches = new Map<number, Int32Array>();

  /** Returns the bytes by which the memory has grown. */
  add(day: Day, quantity: number): number {
    const known = this.stretches.get(day >> STRETCH_BITS);
    const counts = known ?? new Int32Array(2 * STRETCH_DAYS);
    if (!known) this.stretches.set(day >> STRETCH_BITS, counts);
    const at = 2 * (day & (STRETCH_DAYS - 1));
    counts[at]++;
    if (quantity > 0) counts[at + 1]++;
    return known ? 0 : STRETCH_BYTES;
  }

  /** Parallel lists, without the days that have no movement. */
  lists(): [days: Day[], rows: number[], positive: number[]] {
    const lists: ReturnType<DayCounts['lists']> = [[], [], []];
    const [days, rows, positive] = lists;
    for (const [stretch, counts] of this.stretches) {
      for (let offset = 0; offset < STRETCH_DAYS; offset++) {
        if (counts[2 * offset] === 0) continue;
        days.push(stretch * STRETCH_DAYS + offset);
        rows.push(counts[2 * offset]);
        positive.push(counts[2 * offset + 1]);
      }
    }
    return lists;
  }
}
