import { meanOfFirst } from '../series';

/** The level after exponential smoothing of the first `count` values (Brown 1959). */
export function smooth(values: Float64Array, count: number, factor: number, start: number): number {
  const kept = 1 - factor;
  let level = start;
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
const PROBES = [LOWEST, HIGHEST - 0.2 / GOLDEN_RATIO, LOWEST + 0.2 / GOLDEN_RATIO, HIGHEST];
const [KEPT_0, KEPT_1, KEPT_2, KEPT_3] = PROBES.map((factor) => 1 - factor);
const slopes = new Float64Array(PROBES.length);

/** Smoothing with the factor in [0.1, 0.3] that gives the least squared error one period ahead. */
export function smoothTuned(values: Float64Array, count: number, start: number): number {
  return smooth(values, count, tunedFactor(values, count, start), start);
}

/**
 * The factor that a golden-section search would find, in a few passes instead of fifty. The slope of the error at four
 * factors mostly shows a minimum at a bound, or brackets a single one. Any other shape is left to the search itself.
 */
export function tunedFactor(values: Float64Array, count: number, start: number): number {
  probeSlopes(values, count, start);
  if (slopes[1] < 0 && slopes[2] > 0) return newtonMinimum(values, count, start, 2);
  if (slopes[1] > 0 && slopes[2] > 0) return slopes[0] < 0 ? newtonMinimum(values, count, start, 1) : LOWEST;
  if (slopes[1] < 0 && slopes[2] < 0) return slopes[3] > 0 ? newtonMinimum(values, count, start, 3) : HIGHEST;
  return goldenSection(values, count, start);
}

/**
 * Each error is the change in the series plus (1 - factor) times the error before, and its derivative follows the same
 * recurrence. The four are written out so that the processor runs them side by side.
 */
function probeSlopes(values: Float64Array, count: number, start: number): void {
  // prettier-ignore
  let error0 = 0, error1 = 0, error2 = 0, error3 = 0, shift0 = 0, shift1 = 0, shift2 = 0, shift3 = 0,
    slope0 = 0, slope1 = 0, slope2 = 0, slope3 = 0;
  let previous = start;
  for (let at = 0; at < count; at++) {
    const change = values[at] - previous;
    previous = values[at];
    shift0 = KEPT_0 * shift0 - error0;
    shift1 = KEPT_1 * shift1 - error1;
    shift2 = KEPT_2 * shift2 - error2;
    shift3 = KEPT_3 * shift3 - error3;
    error0 = KEPT_0 * error0 + change;
    error1 = KEPT_1 * error1 + change;
    error2 = KEPT_2 * error2 + change;
    error3 = KEPT_3 * error3 + change;
    slope0 += error0 * shift0;
    slope1 += error1 * shift1;
    slope2 += error2 * shift2;
    slope3 += error3 * shift3;
  }
  slopes[0] = slope0;
  slopes[1] = slope1;
  slopes[2] = slope2;
  slopes[3] = slope3;
}

/** Newton's method on the slope, kept between the last probe where it falls and the first where it rises. */
function newtonMinimum(values: Float64Array, count: number, start: number, rising: number): number {
  let low = PROBES[rising - 1];
  let high = PROBES[rising];
  let factor = low + ((high - low) * slopes[rising - 1]) / (slopes[rising - 1] - slopes[rising]);
  while (high - low > 1e-9) {
    const kept = 1 - factor;
    // prettier-ignore
    let error = 0, shift = 0, bend = 0, slope = 0, curvature = 0, previous = start;
    for (let at = 0; at < count; at++) {
      bend = kept * bend - 2 * shift;
      shift = kept * shift - error;
      error = kept * error + (values[at] - previous);
      previous = values[at];
      slope += error * shift;
      curvature += shift * shift + error * bend;
    }
    const next = factor - slope / curvature;
    if (curvature > 0 && Math.abs(next - factor) < 2e-5) return next;
    if (slope < 0) low = factor;
    else high = factor;
    factor = next > low && next < high ? next : (low + high) / 2;
  }
  return factor;
}

function squaredError(values: Float64Array, count: number, factor: number, start: number): number {
  const kept = 1 - factor;
  let level = start;
  let total = (values[0] - start) * (values[0] - start);
  for (let at = 1; at < count; at++) {
    level = factor * values[at - 1] + kept * level;
    total += (values[at] - level) * (values[at] - level);
  }
  return total;
}

/** Kiefer's (1953) search. It stops at a tie, as statsforecast's does, which settles series that any factor fits. */
export function goldenSection(values: Float64Array, count: number, start: number): number {
  let low = LOWEST;
  let high = HIGHEST;
  let left = high - (high - low) / GOLDEN_RATIO;
  let right = low + (high - low) / GOLDEN_RATIO;
  let leftError = squaredError(values, count, left, start);
  let rightError = squaredError(values, count, right, start);
  while (high - low >= 1e-9 && leftError !== rightError) {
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
  return (low + high) / 2;
}
