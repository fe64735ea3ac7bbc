import { type Day, InputError, type Period, periodIndex, periodStart, toIsoDate } from '@sparewise/domain';
import type { ForecastPeriod } from '@sparewise/engine-forecast';

/** How a file's `ds` maps to consecutive periods. Plain data, so that a worker can label its own rows. */
export interface Timeline {
  /** Absent where `ds` counts periods. */
  unit?: Period;
  /** A period is `step` units long, and period 0 starts at unit `phase`. */
  step: number;
  phase: number;
  /** How many days into its first unit a period is dated, at most to the unit's end. */
  labelDays: number;
  /** The unit of the rows, where they are added up into longer periods. */
  rowUnit?: Period;
}

const UNITS: Record<ForecastPeriod, [Period, number]> = {
  day: ['day', 1],
  week: ['week', 1],
  month: ['month', 1],
  quarter: ['month', 3],
  year: ['month', 12],
};

const unitOf = (stamp: number, unit?: Period): number => (unit ? periodIndex(stamp, unit) : stamp);
const daysInto = (day: Day, unit: Period): number => day - periodStart(periodIndex(day, unit), unit);

export function periodOf({ unit, step, phase }: Timeline, stamp: number): number {
  return Math.floor((unitOf(stamp, unit) - phase) / step);
}

export function labelOf({ unit, step, phase, labelDays }: Timeline, period: number): string {
  const index = period * step + phase;
  if (!unit) return String(index);
  return toIsoDate(Math.min(periodStart(index, unit) + labelDays, periodStart(index + 1, unit) - 1));
}

/** The first period that rows from this stamp on cover whole. */
export function firstWholePeriod(timeline: Timeline, stamp: number): number {
  const { rowUnit } = timeline;
  return rowUnit ? periodOf(timeline, stamp - daysInto(stamp, rowUnit) - 1) + 1 : periodOf(timeline, stamp);
}

/** The last period that rows up to this stamp cover whole. */
export function lastWholePeriod(timeline: Timeline, stamp: number): number {
  const { rowUnit } = timeline;
  if (!rowUnit) return periodOf(timeline, stamp);
  return periodOf(timeline, periodStart(periodIndex(stamp, rowUnit) + 1, rowUnit)) - 1;
}

/** The engine's period, and the length of a season where a period is an unusual number of units. */
export function calendarOf({ unit, step }: Timeline): { period: ForecastPeriod; seasonLength?: number } {
  const names = Object.keys(UNITS) as ForecastPeriod[];
  const period = names.find((name) => UNITS[name][0] === unit && UNITS[name][1] === step);
  if (period || !unit) return { period: period ?? 'month' };
  return { period: unit, seasonLength: Math.max(1, Math.round({ day: 1, week: 52, month: 12 }[unit] / step)) };
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

const gapsOf = (sorted: number[]): number[] => sorted.slice(1).map((value, at) => value - sorted[at]);

function unitOfDays(days: Day[]): Period {
  const gaps = gapsOf(days);
  const oneAMonth = gapsOf(days.map((day) => periodIndex(day, 'month'))).every((gap) => gap > 0);
  if (oneAMonth && days.every((day) => daysInto(day, 'month') === daysInto(days[0], 'month'))) return 'month';
  if (days.every((day) => daysInto(day + 1, 'month') === 0)) return 'month';
  if (gaps.every((gap) => gap % 7 === 0)) return 'week';
  return oneAMonth && gaps.every((gap) => gap >= 25) ? 'month' : 'day';
}

/** A few stamps may share a divisor by chance, so they show a longer step only where none is skipped. */
function ownTimeline(stamps: number[], unit?: Period): Timeline {
  const gaps = gapsOf(stamps.map((stamp) => unitOf(stamp, unit)));
  const divisor = gaps.reduce(greatestDivisor, 0);
  const step = gaps.length >= 7 || (gaps.length > 1 && gaps.every((gap) => gap === divisor)) ? divisor : 1;
  const last = stamps[stamps.length - 1];
  const monthEnds = unit === 'month' && stamps.every((day) => daysInto(day + 1, 'month') === 0);
  return { unit, step, phase: unitOf(last, unit) % step, labelDays: monthEnds ? 30 : unit ? daysInto(last, unit) : 0 };
}

/** The timeline that the distinct, sorted stamps show, or that of the period asked for where it is longer. */
export function timelineOf(stamps: number[], numbered: boolean, wanted?: ForecastPeriod): Timeline {
  if (numbered) return ownTimeline(stamps);
  const own = ownTimeline(stamps, unitOfDays(stamps));
  if (wanted === undefined) return own;
  const [unit, step] = UNITS[wanted];
  if (own.unit === unit && own.step === step) return own;
  if (own.unit === unit && step === 1) return { ...own, step, phase: 0 };
  if (own.unit === 'day' || stamps.length < 3) return { unit, step, phase: 0, labelDays: 0, rowUnit: 'day' };
  if (own.unit === unit && own.step === 1) return { unit, step, phase: 0, labelDays: 0, rowUnit: unit };
  throw new InputError(`the file has a row a ${calendarOf(own).period}, and those cannot be made into ${wanted}s`);
}
