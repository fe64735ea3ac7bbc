// A block of series. The caller writes `values` and `offsets`, calls `findDemands` and then any methods, and reads `rates`.
import { List, reserveList, reserveRecords } from './list';

/** The block's room, which the caller sets: the periods of all series together, and at most half as many series. */
export declare const MOST_PERIODS: i32;
declare const MOST_SERIES: i32;

/** Series `i` is `values[offsets[i]]` up to, but not including, `values[offsets[i + 1]]`. */
export const values = reserveList<f64>(MOST_PERIODS);
export const offsets = reserveList<i32>(MOST_SERIES + 1);
/** Each series' units a period, by the method that ran last. */
export const rates = reserveList<f64>(MOST_SERIES);

/** A series with demand. */
@unmanaged
export class History {
  /** Its place in the block. */
  series: i32;
  periods: i32;
  values: List<f64>;
  /** All demand before each period, from which the sum of any periods is a difference. */
  totals: List<f64>;
  /** The periods with demand: how many, the size of each, and the periods since the one before (or since the start). */
  count: i32;
  sizes: List<f64>;
  intervals: List<f64>;
  /** Periods up to and including the last demand. */
  span: i32;
  /** ADIDA's rate is also IMAPA's last term, so the history keeps it, with the `compat` that it is for, or else -1. */
  adidaRate: f64;
  adidaCompat: i32;
}

export const histories = reserveRecords<History>(MOST_SERIES);
export let historyCount = 0;

const allTotals = reserveList<f64>(MOST_PERIODS + MOST_SERIES);
const allSizes = reserveList<f64>(MOST_PERIODS);
const allIntervals = reserveList<f64>(MOST_PERIODS);

/** Finds the history's demands. It returns whether no value is negative, and their total is at most `most`. */
function scan(history: History, most: f64): bool {
  const own = history.values;
  const totals = history.totals;
  const sizes = history.sizes;
  const intervals = history.intervals;
  let total = 0.0;
  let count = 0;
  let span = 0;
  let signs: i64 = 0;
  totals[0] = 0;
  // Writing every period and keeping only some avoids a branch that the processor cannot predict.
  for (let at = 0, periods = history.periods; at < periods; at++) {
    const value = own[at];
    const bits = reinterpret<i64>(value);
    signs |= bits;
    total += value;
    totals[at + 1] = total;
    sizes[count] = value;
    intervals[count] = f64(at + 1 - span);
    span = select(at + 1, span, bits > 0);
    count += i32(bits > 0);
  }
  history.count = count;
  history.span = span;
  history.adidaCompat = -1;
  return signs >= 0 && total <= most;
}

/**
 * Lists the histories of the block's series. One without demand has none, and keeps a rate of zero. False where a value
 * may not be from 0 to `most`.
 */
export function findDemands(seriesCount: i32, most: f64): bool {
  let ordinary = true;
  historyCount = 0;
  for (let series = 0, demands = 0; series < seriesCount; series++) {
    const history = histories[historyCount];
    history.series = series;
    history.periods = offsets[series + 1] - offsets[series];
    history.values = values.from(offsets[series]);
    history.totals = allTotals.from(offsets[series] + series);
    history.sizes = allSizes.from(demands);
    history.intervals = allIntervals.from(demands);
    if (!scan(history, most)) ordinary = false;
    rates[series] = 0;
    demands += history.count;
    historyCount += i32(history.count > 0);
  }
  return ordinary;
}
