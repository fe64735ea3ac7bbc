/** A calendar date, as whole days since 1970-01-01. It has no time zone. */
export type Day = number;

export const DAYS_PER_YEAR = 365.25;
const MS_PER_DAY = 86_400_000;

/** The day of a `YYYY-MM-DD` date. */
export function toDay(isoDate: string): Day {
  return Date.parse(isoDate) / MS_PER_DAY;
}

export function toIsoDate(day: Day): string {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
}

export const PERIODS = ['day', 'week', 'month'] as const;
export type Period = (typeof PERIODS)[number];

export const PERIOD_DAYS: Record<Period, number> = { day: 1, week: 7, month: DAYS_PER_YEAR / 12 };

/** Numbers periods consecutively. Weeks start on Monday. */
export function periodIndex(day: Day, period: Period): number {
  if (period === 'day') return day;
  if (period === 'week') return Math.floor((day + 3) / 7);
  const date = new Date(day * MS_PER_DAY);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

/** The first day of the period that `periodIndex` numbers so. */
export function periodStart(index: number, period: Period): Day {
  if (period === 'day') return index;
  if (period === 'week') return index * 7 - 3;
  return Date.UTC(Math.floor(index / 12), index % 12, 1) / MS_PER_DAY;
}
