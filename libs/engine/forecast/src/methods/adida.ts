import { flatForecaster } from '../forecaster';
import { MAX_PERIODS } from '../panel';
import type { Demands, Series } from '../series';
import { smoothTuned, startingLevel } from './smoothing';

const sums = new Float64Array(MAX_PERIODS);
/** Demand before each period, from which any level's sums are differences. */
const totals = new Float64Array(MAX_PERIODS + 1);

/** The mean interval between demands, rounded half to even. */
function meanInterval({ count, periods, span }: Demands, compat: boolean): number {
  const interval = (compat ? span : periods) / count;
  const rounded = Math.round(interval);
  return rounded - interval === 0.5 && rounded % 2 === 1 ? rounded - 1 : rounded;
}

/** The oldest periods that do not fill a sum are left out. */
function rateAtLevel({ values, length }: Series, level: number, compat: boolean): number {
  if (level === 1) return smoothTuned(values, length, startingLevel(values, length, compat));
  let count = 0;
  for (let at = length % level; at < length; at += level) sums[count++] = totals[at + level] - totals[at];
  return smoothTuned(sums, count, startingLevel(sums, count, compat)) / level;
}

/** The history that `totals` holds, and ADIDA's level and rate for it. IMAPA starts from those. */
const latest = { stamp: -1, compat: false, level: 0, rate: 0.5 };

function atMeanInterval(series: Series, compat: boolean): typeof latest {
  const demands = series.demands();
  if (latest.stamp === demands.stamp && latest.compat === compat) return latest;
  const { values, length } = series;
  const running = totals;
  for (let at = 0, total = 0; at < length; at++) running[at + 1] = total += values[at];
  latest.stamp = demands.stamp;
  latest.compat = compat;
  latest.level = demands.count === 0 ? 1 : meanInterval(demands, compat);
  latest.rate = demands.count === 0 ? 0 : rateAtLevel(series, latest.level, compat);
  return latest;
}

/** Tuned smoothing of sums over the mean interval, spread evenly again (Nikolopoulos et al. 2011). */
export const adida = flatForecaster((series, { compat }) => atMeanInterval(series, compat).rate);

/** The mean of ADIDA's rates at every level up to the mean interval (Petropoulos and Kourentzes 2015). */
export const imapa = flatForecaster((series, { compat }) => {
  const { level: highest, rate } = atMeanInterval(series, compat);
  let total = 0;
  for (let level = 1; level < highest; level++) total += rateAtLevel(series, level, compat);
  return (total + rate) / highest;
});
