// Croston's method and its kin. Each gives units a period, from two things smoothed by the factor a at each demand:
//   size     <- a * the demand's size           + (1 - a) * size        in units
//   interval <- a * the periods since the last  + (1 - a) * interval    in periods
// The examples take 0, 4, 0, 0, 0, 8 and a = 0.5. From their means, the size is 6, 5, 6.5 and the interval 3, 2.5, 3.25.
// The loops of the methods that work on blocks are in assembly/croston.ts.
import { blockForecaster, flatForecaster } from '../flat-forecaster';
import type { Demands } from '../series';
import { smooth, startingLevel } from './smoothing';

export function smoothedSize({ sizes, count }: Demands, factor: number, compat: boolean): number {
  return smooth(sizes, count, factor, startingLevel(sizes, count, compat));
}

/** What takes the upward bias out of Croston's rate (Syntetos and Boylan 2005). */
export function biasCorrection(factor: number): number {
  return 1 - factor / 2;
}

/** size / interval (Croston 1972). It moves only when there is demand. Example: 6.5 / 3.25 = 2. */
export const croston = blockForecaster(({ methods }, { smoothing, compat }) => methods.croston(smoothing, compat));

/** (1 - a / 2) * size / interval. Example: 0.75 * 2 = 1.5. */
export const sba = blockForecaster(({ methods, rates, count }, { smoothing, compat }) => {
  methods.croston(smoothing, compat);
  for (let at = 0; at < count; at++) rates[at] *= biasCorrection(smoothing);
});

/**
 * Croston's method with one factor tuned for the sizes and another for the intervals, as in statsforecast.
 *
 * Example: both swing about their means, so both take the lowest factor, 0.1. That gives 6.02 / 3.01 = 2.
 */
export const crostonTuned = blockForecaster(({ methods }, { compat }) => methods.crostonTuned(compat));

/**
 * SBA whose interval is also smoothed in each empty period once the wait has passed it (Babaveisi et al., Eq. 4-24).
 *
 * Example: the interval is 3, 2.5, then 2.75 in the third empty period, and 3.375. That gives 0.75 * 6.5 / 3.375 = 1.444.
 */
export const modifiedSba = flatForecaster((series, { smoothing, compat }) => {
  const { values, length } = series;
  const demands = series.demands();
  const { intervals, count } = demands;
  if (count === 0) return 0;
  let interval = startingLevel(intervals, count, compat);
  for (let at = 0, waited = 1; at < length; at++, waited++) {
    if (values[at] > 0 || waited > interval) interval += smoothing * (waited - interval);
    if (values[at] > 0) waited = 0;
  }
  return (biasCorrection(smoothing) * smoothedSize(demands, smoothing, compat)) / interval;
});

/**
 * chance * size, where in every period chance <- a * (1 with demand, else 0) + (1 - a) * chance (Teunter, Syntetos and
 * Babai 2011). So it decays in empty periods.
 *
 * Example: from 1/3 the chance is 1/6, 7/12, 7/24, 7/48, 7/96, 103/192. That gives 103/192 * 6.5 = 3.487.
 */
export const tsb = blockForecaster(({ methods }, { smoothing, compat }) => methods.tsb(smoothing, compat));
