// A leading + on a starting value keeps V8 from boxing the loop's variable on every turn.
import { meanOfFirst } from '../series';

/** The level after exponential smoothing of the first `count` values. */
export function smooth(values: Float64Array, count: number, factor: number, start: number): number {
  const kept = 1 - factor;
  let level = +start;
  for (let at = 0; at < count; at++) level = factor * values[at] + kept * level;
  return level;
}

/** Where smoothing starts: at the mean, or as statsforecast does at the first value. */
export function startingLevel(values: Float64Array, count: number, compat: boolean): number {
  return compat ? values[0] : meanOfFirst(values, count);
}

const LOWEST = 0.1;
const HIGHEST = 0.3;
const GOLDEN_RATIO = (Math.sqrt(5) + 1) / 2;
const PROBES = Float64Array.of(LOWEST, HIGHEST - 0.2 / GOLDEN_RATIO, LOWEST + 0.2 / GOLDEN_RATIO, HIGHEST);
/** The slope of the squared error at each probe. */
const slopes = new Float64Array(4);
/** The final level at the lowest factor and at the highest. */
const boundLevels = new Float64Array(2);

/**
 * Smoothing with the factor in [0.1, 0.3] that a golden-section search on the squared error one period ahead would find,
 * in a pass or a few instead of fifty. The slope of the error at four factors mostly shows a minimum at a bound, or
 * brackets a single one. Any other shape is left to the search itself.
 */
export function smoothTuned(values: Float64Array, count: number, start: number): number {
  probe(values, count, start);
  let rising = 0;
  while (rising < 4 && slopes[rising] < 0) rising++;
  if (!isPlain(rising)) return smoothSearched(values, count, start, 0.01);
  if (rising === 0 || rising === 4) return boundLevels[rising >> 2];
  const low = PROBES[rising - 1];
  const high = PROBES[rising];
  const share = slopes[rising - 1] / (slopes[rising - 1] - slopes[rising]);
  return smoothAtMinimum(values, count, start, low, high, low + share * (high - low));
}

/** Whether the error falls before this probe and rises from it on, too clearly to have turned between probes. */
function isPlain(rising: number): boolean {
  const middle = (slopes[2] - slopes[1]) / (PROBES[2] - PROBES[1]);
  const firstBend = middle - (slopes[1] - slopes[0]) / (PROBES[1] - PROBES[0]);
  const lastBend = (slopes[3] - slopes[2]) / (PROBES[3] - PROBES[2]) - middle;
  const dip = 0.03 * Math.max(0, firstBend, lastBend);
  const hump = 0.005 * Math.min(0, firstBend, lastBend);
  for (let at = 0; at < 4; at++) if (at < rising ? slopes[at] >= hump : slopes[at] <= dip) return false;
  return true;
}

/**
 * Each error is the change in the series plus (1 - factor) times the error before, and its derivative follows the same
 * recurrence. The four are written out so that the processor runs them side by side.
 */
function probe(values: Float64Array, count: number, start: number): void {
  // prettier-ignore
  const kept0 = 1 - PROBES[0], kept1 = 1 - PROBES[1], kept2 = 1 - PROBES[2], kept3 = 1 - PROBES[3];
  // prettier-ignore
  let error0 = 0, error1 = 0, error2 = 0, error3 = 0, shift0 = 0, shift1 = 0, shift2 = 0, shift3 = 0,
    slope0 = 0, slope1 = 0, slope2 = 0, slope3 = 0;
  let previous = +start;
  for (let at = 0; at < count; at++) {
    const change = values[at] - previous;
    previous = values[at];
    shift0 = kept0 * shift0 - error0;
    shift1 = kept1 * shift1 - error1;
    shift2 = kept2 * shift2 - error2;
    shift3 = kept3 * shift3 - error3;
    error0 = kept0 * error0 + change;
    error1 = kept1 * error1 + change;
    error2 = kept2 * error2 + change;
    error3 = kept3 * error3 + change;
    slope0 += error0 * shift0;
    slope1 += error1 * shift1;
    slope2 += error2 * shift2;
    slope3 += error3 * shift3;
  }
  slopes[0] = slope0;
  slopes[1] = slope1;
  slopes[2] = slope2;
  slopes[3] = slope3;
  boundLevels[0] = Math.max(0, previous - kept0 * error0);
  boundLevels[1] = Math.max(0, previous - kept3 * error3);
}

/** Newton's method on the slope, kept between two factors. Its last step is applied to the last error, not run again. */
function smoothAtMinimum(
  values: Float64Array,
  count: number,
  start: number,
  from: number,
  to: number,
  guess: number,
): number {
  // prettier-ignore
  let low = +from, high = +to, factor = +guess;
  while (high - low > 1e-9) {
    const kept = 1 - factor;
    // prettier-ignore
    let error = 0, shift = 0, bend = 0, slope = 0, curvature = 0, previous = +start;
    for (let at = 0; at < count; at++) {
      bend = kept * bend - 2 * shift;
      shift = kept * shift - error;
      error = kept * error + (values[at] - previous);
      previous = values[at];
      slope += error * shift;
      curvature += shift * shift + error * bend;
    }
    const step = -slope / curvature;
    if (curvature > 0 && Math.abs(step) < 5e-5) {
      return Math.max(0, previous - (kept - step) * (error + step * (shift + (step * bend) / 2)));
    }
    if (slope < 0) low = factor;
    else high = factor;
    factor = factor + step > low && factor + step < high ? factor + step : (low + high) / 2;
  }
  return smooth(values, count, factor, start);
}

function squaredError(values: Float64Array, count: number, factor: number, start: number): number {
  const kept = 1 - factor;
  let level = +start;
  let total = (values[0] - start) * (values[0] - start);
  for (let at = 1; at < count; at++) {
    level = factor * values[at - 1] + kept * level;
    total += (values[at] - level) * (values[at] - level);
  }
  return total;
}

/**
 * The golden-section search. It stops at a tie, as statsforecast's does, which settles series that any factor fits. With a
 * `handOver` width, the probes or Newton's method finish from there, unless the probes found no slope to follow.
 */
export function smoothSearched(values: Float64Array, count: number, start: number, handOver = 0): number {
  const narrowest = handOver > 0 && slopes[1] !== 0 ? handOver : 1e-9;
  let low = +LOWEST;
  let high = +HIGHEST;
  let left = high - (high - low) / GOLDEN_RATIO;
  let right = low + (high - low) / GOLDEN_RATIO;
  let leftError = squaredError(values, count, left, start);
  let rightError = squaredError(values, count, right, start);
  while (high - low >= narrowest && leftError !== rightError) {
    if (leftError < rightError) {
      high = right;
      right = left;
      rightError = leftError;
      left = high - (high - low) / GOLDEN_RATIO;
      leftError = squaredError(values, count, left, start);
    } else {
      low = left;
      left = right;
      leftError = rightError;
      right = low + (high - low) / GOLDEN_RATIO;
      rightError = squaredError(values, count, right, start);
    }
  }
  if (narrowest !== handOver || leftError === rightError) return smooth(values, count, (low + high) / 2, start);
  if (low === LOWEST && slopes[0] > 0) return boundLevels[0];
  if (high === HIGHEST && slopes[3] < 0) return boundLevels[1];
  return smoothAtMinimum(values, count, start, low, high, (low + high) / 2);
}
