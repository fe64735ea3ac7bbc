import { periodIndex, toDay } from '@sparewise/domain';
import type { DemandSeries } from '@sparewise/engine-forecast';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const rowsOf = (path: string): Record<string, string>[] => parse(readFileSync(path), { columns: true });

/** Each part's monthly issues from the first month on. Returns are left out. */
function monthly(rows: string[][], firstMonth: string, months: number): DemandSeries[] {
  const first = periodIndex(toDay(firstMonth), 'month');
  const series = new Map<string, number[]>();
  for (const [id, date, quantity] of rows) {
    const values = series.get(id) ?? new Array<number>(months).fill(0);
    series.set(id, values);
    const month = periodIndex(toDay(date), 'month') - first;
    if (month < months) values[month] += Math.max(0, Number(quantity));
  }
  return Array.from(series, ([id, values]) => ({ id, values }));
}

export function carparts(path: string): DemandSeries[] {
  return monthly(
    rowsOf(path).map(({ unique_id, ds, y }) => [unique_id, ds, y]),
    '1998-01-01',
    51,
  );
}

/** A public set's history and what followed it, as one series a part. */
export function historyAndFuture(folder: string, firstMonth: string, months: number): DemandSeries[] {
  const rows = [join(folder, 'input', 'movements.csv'), join(folder, 'future.csv')].flatMap(rowsOf);
  return monthly(
    rows.map(({ part, date, quantity }) => [part, date, quantity]),
    firstMonth,
    months,
  );
}
