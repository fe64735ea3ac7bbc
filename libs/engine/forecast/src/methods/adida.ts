import { flatForecaster } from '../forecaster';
import { MAX_PERIODS } from '../panel';
import { type Series, sumPeriods } from '../series';
import { smoothTuned, startingLevel } from './smoothing';

const sums = new Float64Array(MAX_PERIODS);

/** The mean interval between demands, rounded half to even. Zero where there is no demand. */
function meanInterval({ values, length }: Series, compat: boolean): number {
  let count = 0;
  for (let at = 0; at < length; at++) count += +(values[at] > 0);
  if (count === 0) return 0;
  let span = length;
  while (compat && values[span - 1] === 0) span--;
  const rounded = Math.round(span / count);
  return rounded - span / count === 0.5 && rounded % 2 === 1 ? rounded - 1 : rounded;
}

function rateAtLevel(series: Series, level: number, compat: boolean): number {
  const values = level === 1 ? series.values : sums;
  const count = level === 1 ? series.length : sumPeriods(series, level, sums);
  return (count === 1 ? values[0] : smoothTuned(values, count, startingLevel(values, count, compat))) / level;
}

/** Tuned smoothing of sums over the mean interval, spread evenly again (Nikolopoulos et al. 2011). */
export const adida = flatForecaster((series, { compat }) => {
  const level = meanInterval(series, compat);
  return level === 0 ? 0 : rateAtLevel(series, level, compat);
});

/** The mean of ADIDA's rates at every level up to the mean interval (Petropoulos and Kourentzes 2015). */
export const imapa = flatForecaster((series, { compat }) => {
  const highest = meanInterval(series, compat);
  let total = 0;
  for (let level = 1; level <= highest; level++) total += rateAtLevel(series, level, compat);
  return highest === 0 ? 0 : total / highest;
});
