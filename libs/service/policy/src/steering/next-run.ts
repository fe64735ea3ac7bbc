export const INTERVALS = ['day', 'week', 'month'] as const;
export type Interval = (typeof INTERVALS)[number];

const MS_PER_DAY = 86_400_000;

/**
 * The first run after `now`, counted from the first run of all, in UTC. Runs that were missed are not made up.
 * A monthly run on the 31st falls on the last day of a shorter month.
 */
export function nextRun(first: Date, every: Interval, now: Date): Date {
  if (first > now) return first;
  if (every !== 'month') {
    const step = (every === 'day' ? 1 : 7) * MS_PER_DAY;
    return new Date(first.getTime() + (Math.floor((now.getTime() - first.getTime()) / step) + 1) * step);
  }
  const runIn = (month: number): Date => {
    const lastDay = new Date(Date.UTC(now.getUTCFullYear(), month + 1, 0)).getUTCDate();
    const run = new Date(first);
    run.setUTCFullYear(now.getUTCFullYear(), month, Math.min(first.getUTCDate(), lastDay));
    return run;
  };
  const thisMonth = runIn(now.getUTCMonth());
  return thisMonth > now ? thisMonth : runIn(now.getUTCMonth() + 1);
}
