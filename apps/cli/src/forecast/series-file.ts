import { type Day, InputError, Refusal } from '@sparewise/domain';
import { type ForecastPeriod, MAX_PERIODS, type Panel } from '@sparewise/engine-forecast';
import { basename } from 'node:path';
import type { ForecastCrew } from './crew';
import type { FillingCounts } from './filling';
import { readCleanRows } from './read-clean';
import type { Spelling } from './read-table';
import type { LongRows, RowBlock } from './rows';
import { firstWholePeriod, labelOf, lastWholePeriod, periodOf, type Timeline, timelineOf } from './timeline';

export interface ReadOptions extends Spelling {
  period?: ForecastPeriod;
  /** The last day of history, or its last period where `ds` counts periods. */
  asOf?: Day;
  asOfIsNumber?: boolean;
}

/** A file's series, each with a value for every one of its periods. */
export interface SeriesFile {
  ids: string[];
  panel: Panel & { nextPeriods: Int32Array };
  timeline: Timeline;
  remarks: string[];
}

const MOST_VALUES = 250_000_000;
const WIDEST_STAMPS = 10_000_000;
const NONE = 2 ** 31 - 1;

/** Widens each series' first and last stamp to take in the block's rows. */
function spanBlock({ runSeries, runEnds, stamps }: RowBlock, firsts: Int32Array, lasts: Int32Array): void {
  for (let run = 0, at = 0; run < runSeries.length; run++) {
    let first = firsts[runSeries[run]];
    let last = lasts[runSeries[run]];
    for (const end = runEnds[run]; at < end; at++) {
      if (stamps[at] < first) first = stamps[at];
      if (stamps[at] > last) last = stamps[at];
    }
    firsts[runSeries[run]] = first;
    lasts[runSeries[run]] = last;
  }
}

function returnsIn({ values }: RowBlock): number {
  return values instanceof Uint16Array ? 0 : values.reduce((count, value) => count + +(value < 0), 0);
}

function markStamps({ stamps }: RowBlock, lowest: number, seen: Uint8Array): void {
  for (let at = 0; at < stamps.length; at++) seen[stamps[at] - lowest] = 1;
}

/** Each series' first and last stamp, and the distinct stamps of all. */
function survey(rows: LongRows, name: string) {
  const firsts = new Int32Array(rows.ids.length).fill(NONE);
  const lasts = new Int32Array(rows.ids.length).fill(-NONE);
  for (const block of rows.blocks()) spanBlock(block, firsts, lasts);
  const lowest = firsts.reduce((a, b) => Math.min(a, b), NONE);
  const highest = lasts.reduce((a, b) => Math.max(a, b), -NONE);
  if (highest < lowest) throw new InputError(`${name}: has no rows with a value`);
  if (highest - lowest > WIDEST_STAMPS) throw new InputError(`${name}: ds runs from ${lowest} to ${highest}, too far`);
  const seen = new Uint8Array(highest - lowest + 1);
  for (const block of rows.blocks()) markStamps(block, lowest, seen);
  const stamps: number[] = [];
  seen.forEach((present, at) => present && stamps.push(lowest + at));
  const hasZeros = rows.blocks().some(({ values }) => values.includes(0));
  const returns = rows.blocks().reduce((count, block) => count + returnsIn(block), 0);
  return { firsts, lasts, stamps, hasZeros, returns };
}
type Survey = ReturnType<typeof survey>;

/** The function's value for each distinct stamp, by its distance from the lowest. */
function tableOf(stamps: number[], compute: (stamp: number) => number): Int32Array {
  const table = new Int32Array(stamps[stamps.length - 1] - stamps[0] + 1);
  for (const stamp of stamps) table[stamp - stamps[0]] = compute(stamp);
  return table;
}

/** Works the function out once for each distinct stamp. */
function byStamp(stamps: number[], compute: (stamp: number) => number): (stamp: number) => number {
  const table = tableOf(stamps, compute);
  return (stamp) => table[stamp - stamps[0]];
}

/** An empty panel, in memory that threads share. Each series runs from its own first row to its last, or else over the span of the whole file. */
function layOut({ ids }: LongRows, found: Survey, timeline: Timeline, wholeSpan: boolean, end?: number) {
  const { stamps, firsts, lasts } = found;
  const firstOf = byStamp(stamps, (stamp) => firstWholePeriod(timeline, stamp));
  const lastOf = byStamp(stamps, (stamp) => lastWholePeriod(timeline, stamp));
  const offsets = new Int32Array(ids.length + 1);
  const nextPeriods = new Int32Array(ids.length);
  ids.forEach((id, index) => {
    const own = !wholeSpan && firsts[index] !== NONE;
    nextPeriods[index] = (end ?? lastOf(own ? lasts[index] : stamps[stamps.length - 1])) + 1;
    const length = Math.max(0, nextPeriods[index] - firstOf(own ? firsts[index] : stamps[0]));
    if (length > MAX_PERIODS || offsets[index] + length > MOST_VALUES) {
      const limit = length > MAX_PERIODS ? `${MAX_PERIODS} periods` : `${MOST_VALUES} periods in all series`;
      throw new Refusal('too-large', `series ${id} passes the limit of ${limit}. Check ds, or use a longer --period`);
    }
    offsets[index + 1] = offsets[index] + length;
  });
  const memory = new SharedArrayBuffer(offsets[ids.length] * Float64Array.BYTES_PER_ELEMENT);
  return { values: new Float64Array(memory), offsets, nextPeriods };
}

/** Adds the rows to their periods. Every share passes over all runs, so there is only one for each thread. */
async function fill(
  panel: SeriesFile['panel'],
  rows: LongRows,
  { stamps }: Survey,
  timeline: Timeline,
  crew: ForecastCrew,
): Promise<FillingCounts> {
  const periods = tableOf(stamps, (stamp) => periodOf(timeline, stamp));
  const job = { blocks: rows.blocks(), panel, periods, lowest: stamps[0], shares: crew.threads };
  const counts = await crew.all('fillShare', job, job.shares);
  return counts.reduce((a, b) => ({ outside: a.outside + b.outside, repeated: a.repeated + b.repeated }));
}

function endOf(timeline: Timeline, { asOf, asOfIsNumber = false }: ReadOptions): number | undefined {
  if (asOf === undefined) return undefined;
  if (asOfIsNumber !== !timeline.unit) {
    throw new InputError(`--as-of must be ${timeline.unit ? 'a date' : 'a period number'}, as the file's ds is`);
  }
  return timeline.unit ? periodOf(timeline, asOf + 1) - 1 : periodOf(timeline, asOf);
}

/** Whether some series skips a stamp between its first row and its last. */
function hasGaps(rows: LongRows, found: Survey): boolean {
  const own = timelineOf(found.stamps, rows.numbered);
  const periodAt = byStamp(found.stamps, (stamp) => periodOf(own, stamp));
  const spanned = found.firsts.reduce(
    (total, first, index) => (first === NONE ? total : total + periodAt(found.lasts[index]) - periodAt(first) + 1),
    0,
  );
  return spanned > rows.count();
}

export async function toSeries(
  rows: LongRows,
  name: string,
  options: ReadOptions,
  crew: ForecastCrew,
): Promise<SeriesFile> {
  const found = survey(rows, name);
  const timeline = timelineOf(found.stamps, rows.numbered, options.period);
  // A file without a single zero, and with gaps, lists only the periods with demand.
  const listsDemands = !found.hasZeros && hasGaps(rows, found);
  const panel = {
    ...layOut(rows, found, timeline, listsDemands, endOf(timeline, options)),
    categories: rows.categories,
  };
  if (panel.values.length === 0) throw new InputError(`${name}: holds no whole period of history`);
  const { outside, repeated } = await fill(panel, rows, found, timeline, crew);
  const missing = panel.values.length - (rows.count() - outside - repeated);
  const latest = panel.nextPeriods.reduce((a, b) => Math.max(a, b));
  const early = panel.nextPeriods.filter((next) => next < latest).length;
  const counted: [number, string][] = [
    [missing, 'Missing periods, taken as zero'],
    [timeline.rowUnit ? 0 : repeated, 'Rows that repeat a period, added to it'],
    [outside, `Rows left out, in a partial period${options.asOf === undefined ? '' : ' or after --as-of'}`],
    [found.returns, 'Negative values, taken as returns of earlier demand'],
    [early, `Series that end before ${labelOf(timeline, latest - 1)}, each forecast from its own end (see --as-of)`],
  ];
  const remarks = [...rows.remarks, ...counted.flatMap(([count, what]) => (count > 0 ? `${what}: ${count}.` : []))];
  if (listsDemands) remarks.push('No row is zero, so each series was taken to span the whole file.');
  return { ids: rows.ids, panel, timeline, remarks };
}

export async function readSeriesFile(path: string, options: ReadOptions, crew: ForecastCrew): Promise<SeriesFile> {
  const asWritten = options.decimalMark === undefined && options.mapping === undefined;
  const clean = asWritten ? await readCleanRows(path, crew) : undefined;
  const rows = clean ?? (await (await import('./read-export')).readAnyRows(path, options));
  return toSeries(rows, basename(path), options, crew);
}
