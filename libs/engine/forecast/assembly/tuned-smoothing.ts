// Exponential smoothing with the factor a that gives the least squared error one period ahead, E(a) = sum of e(t)^2.
// With k = 1 - a, the error and its derivatives in a follow one recurrence, so one pass gives the slope and bend of E:
//   e(t)   = k e(t - 1)   + value(t) - value(t - 1)      "error"
//   e'(t)  = k e'(t - 1)  - e(t - 1)                     "shift"
//   e''(t) = k e''(t - 1) - 2 e'(t - 1)                  "bend"
//   E' / 2 = sum of e e',   E'' / 2 = sum of (e'^2 + e e''),   final level = last value - k e(last)
// Example: from 1, the values 1, 2, 3 keep rising, so the highest factor fits best. The level is 1, 1.3, 1.81.
// Fits with equally many values are tuned together: the processor then knows where each loop ends, and runs ahead.
import { MOST_PERIODS } from './block';
import { chainIf, FACTOR_TOLERANCE, Fit, HIGHEST, LOWEST, partnerOf } from './fit';
import { narrow } from './golden-section';
import { List, reserveList, reserveRecords } from './list';
import { descend } from './newton';
import { levelAt, plainTurn, probe, PROBES, probes, slopeAt } from './probes';
import { smooth } from './smoothing';

/** E is taken to have one minimum within a bracket this narrow, so Newton's method takes over from the search. */
const HAND_OVER_WIDTH = 0.01;

/** In the order of `addFit`. At worst IMAPA adds one for each period, and tuned Croston two for each series. */
export const fits = reserveRecords<Fit>(MOST_PERIODS);
let fitCount = 0;
/** By their count of values, the fits that wait. */
const chains = reserveList<Fit | null>(MOST_PERIODS + 1);
let longest = 0;

/** Asks for the level of at least one value. */
export function addFit(values: List<f64>, count: i32, start: f64): void {
  const fit = fits[fitCount++];
  fit.values = values;
  fit.start = start;
  fit.next = chains[count];
  chains[count] = fit;
  longest = max(longest, count);
}

/** Gives each fit that was added the level that a full search would find, in a pass or a few instead of fifty. */
export function tuneFits(): void {
  for (let count = 1; count <= longest; count++) {
    let open: Fit | null = null;
    for (let waiting = chains[count]; waiting;) {
      const one: Fit = waiting;
      const other = partnerOf(one);
      waiting = other.next;
      probe(one, other, count);
      open = chainIf(bracket(one, count, 0), one, open);
      if (other !== one) open = chainIf(bracket(other, count, 1), other, open);
    }
    chains[count] = null;
    descend(open, count);
  }
  fitCount = longest = 0;
}

/**
 * Finds the fit's level, or else brackets its minimum and returns true. The slopes at the probes mostly show a minimum at
 * a bound, or bracket a single one. Any other shape is left to the search.
 */
function bracket(fit: Fit, count: i32, lane: i32): bool {
  const rising = plainTurn(lane);
  if (rising < 0) return search(fit, count, lane);
  // The level serves only at a bound, and the bracket only elsewhere. Both cost less than a branch.
  fit.level = levelAt(min(rising, PROBES - 1), lane);
  const after = min(max(rising, 1), PROBES - 1);
  const low = probes[after - 1];
  const high = probes[after];
  const slope = slopeAt(after - 1, lane);
  fit.low = low;
  fit.high = high;
  fit.factor = low + (slope / (slope - slopeAt(after, lane))) * (high - low);
  return rising === after;
}

/** The search narrows the bracket, and the probes or Newton's method finish, unless there is no slope to follow. */
function search(fit: Fit, count: i32, lane: i32): bool {
  const isFlat = slopeAt(1, lane) === 0;
  const tied = narrow(fit, count, isFlat ? FACTOR_TOLERANCE : HAND_OVER_WIDTH);
  if (tied || isFlat) fit.level = smooth(fit.values, count, fit.factor, fit.start);
  else if (fit.low === LOWEST && slopeAt(0, lane) > 0) fit.level = levelAt(0, lane);
  else if (fit.high === HIGHEST && slopeAt(PROBES - 1, lane) < 0) fit.level = levelAt(PROBES - 1, lane);
  else return true;
  return false;
}
