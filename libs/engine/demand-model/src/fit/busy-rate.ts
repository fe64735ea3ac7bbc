import { type BookingPattern, type DatedQuantities, DAYS_PER_YEAR } from '@sparewise/domain';
import type { HistoryWindow } from '@sparewise/engine-demand';
import type { RateEstimate } from './rate-model';

/** A busy part has enough history to speak for itself, and to say how fast its past goes out of date. */
export interface BusyEstimate extends RateEstimate {
  halfLifeDays: number;
  meanSize: number;
}

const BUSY = { inLastYear: 8, inThreeYears: 24 };
const MOST_BLOCKS = 48;
const DISCOUNTS = [0.99, 0.95, 0.88, 0.75, 0.55];
const FEWEST_BLOCKS = 3;

export function isBusy({ days }: DatedQuantities, asOf: number): boolean {
  const since = (count: number): number => asOf - days[days.length - count];
  return (
    days.length >= BUSY.inThreeYears &&
    since(BUSY.inThreeYears) < 3 * DAYS_PER_YEAR &&
    since(BUSY.inLastYear) < DAYS_PER_YEAR
  );
}

/**
 * Exponential smoothing by month since the part's first use. Each discount is weighed by how well it forecast the
 * part's own demand, and what its errors over a lead time show beyond chance is taken as uncertainty of the rate.
 */
export function busyRate(
  all: DatedQuantities,
  window: HistoryWindow,
  booking: BookingPattern,
  leadTimeDays: number,
  burst: number,
): BusyEstimate {
  const blockDays = booking.period === 'month' ? DAYS_PER_YEAR / 12 : 28;
  const { lines, units, squares, days } = byBlock(all, window, blockDays);
  const discount = discountFor(units);
  const [weight, count, amount] = [days, lines, units].map((series) =>
    series.reduce((level, value) => level * discount + value, 0),
  );
  const perDay = count / weight;
  const periodDays = booking.period === 'month' ? blockDays : booking.period === 'week' ? 7 : 1;
  const regularity = Math.min(1, (1 - booking.tiesWithinSite) * perDay * periodDays);
  const sizeSpread = (squares.reduce((level, value) => level * discount + value, 0) * count) / amount ** 2 - 1;
  const noisePerBlock = (sizeSpread + 1 - regularity + 2 * burst) / (perDay * blockDays);
  const effectiveBlocks = ((1 + discount) / (1 - discount)) * Math.tanh((-units.length * Math.log(discount)) / 2);
  const ahead = Math.max(1, Math.min(6, Math.round(leadTimeDays / blockDays), Math.floor(units.length / 4)));
  const unexplained = relativeError(units, discount, ahead) - noisePerBlock / ahead;
  const sampling = noisePerBlock / Math.min(effectiveBlocks, (weight / blockDays) * 2);
  return {
    perYear: perDay * DAYS_PER_YEAR,
    meanSize: amount / count,
    uncertainty: Math.min(2, Math.max(sampling, unexplained)),
    halfLifeDays: (blockDays * Math.log(0.5)) / Math.log(discount),
  };
}

function byBlock(
  { days, quantities }: DatedQuantities,
  { historyStart, asOf }: HistoryWindow,
  blockDays: number,
): Record<'lines' | 'units' | 'squares' | 'days', number[]> {
  const usualGap = (asOf - days[0]) / days.length;
  const start = days[0] - historyStart > 4 * usualGap ? days[0] - usualGap : historyStart;
  const span = Math.max(asOf - start + 1, Math.min(asOf - historyStart + 1, blockDays));
  const count = Math.min(MOST_BLOCKS, Math.max(1, Math.floor(span / blockDays + 0.1)));
  const length = span < FEWEST_BLOCKS * blockDays ? span / count : blockDays;
  const [lines, units, squares] = [0, 1, 2].map(() => new Array<number>(count).fill(0));
  const end = asOf + (length === blockDays && blockDays > 28 ? monthEndSlack(asOf, days) : 0);
  for (let at = days.length - 1; at >= 0; at--) {
    const block = count - 1 - Math.floor((end - days[at]) / length);
    if (block < 0) break;
    lines[block]++;
    units[block] += quantities[at];
    squares[block] += quantities[at] ** 2;
  }
  return { lines, units, squares, days: lines.map(() => length) };
}

/** Moves the edges of monthly blocks midway between booking days, so that months of unequal length fall one in each. */
function monthEndSlack(asOf: number, days: number[]): number {
  const month = DAYS_PER_YEAR / 12;
  return month / 2 - ((asOf - days[days.length - 1] + 1.5) % month) + 1.5;
}

function discountFor(units: number[]): number {
  if (units.length <= FEWEST_BLOCKS) return DISCOUNTS[1];
  const errors = DISCOUNTS.map((discount) => relativeError(units, discount, 1) + 1e-9);
  const least = Math.min(...errors);
  const weights = errors.map((error) => (least / error) ** ((units.length - FEWEST_BLOCKS) / 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return 1 - Math.exp(DISCOUNTS.reduce((sum, discount, at) => sum + (Math.log(1 - discount) * weights[at]) / total, 0));
}

/** The mean squared error of forecasting the mean of the next `ahead` blocks, over the mean square of the level. */
function relativeError(units: number[], discount: number, ahead: number): number {
  let [level, weight, errors, scale] = [0, 0, 0, 0];
  for (let block = 0; block + ahead <= units.length; block++) {
    if (block >= FEWEST_BLOCKS) {
      let actual = 0;
      for (let next = block; next < block + ahead; next++) actual += units[next] / ahead;
      errors += (actual - level / weight) ** 2;
      scale += 1;
    }
    level = level * discount + units[block];
    weight = weight * discount + 1;
  }
  const mean = units.reduce((sum, value) => sum + value) / units.length;
  return scale > 0 ? errors / scale / mean ** 2 : 0;
}
