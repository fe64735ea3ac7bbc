import { type DatedQuantities, type Period, periodIndex } from '@sparewise/domain';
import type { HistoryWindow } from './withdrawals';

/**
 * Demand in each whole period of the window, oldest first. A partial period at either end is left out, since it
 * would read as a fall in demand, unless the window holds no whole period.
 */
export function demandByPeriod(
  { days, quantities }: DatedQuantities,
  window: HistoryWindow,
  period: Period,
): Float64Array {
  let first = periodIndex(window.historyStart - 1, period) + 1;
  let last = periodIndex(window.asOf + 1, period) - 1;
  if (last < first) [first, last] = [periodIndex(window.historyStart, period), periodIndex(window.asOf, period)];
  const series = new Float64Array(last - first + 1);
  for (let at = 0; at < days.length; at++) {
    const index = periodIndex(days[at], period);
    if (index >= first && index <= last) series[index - first] += quantities[at];
  }
  return series;
}
