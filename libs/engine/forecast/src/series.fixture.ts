import { drawPoisson, seededRandom } from '@sparewise/engine-statistics';
import { forecast } from './forecast';

export const zeros = (count) => new Array(count).fill(0);

/** The forecast of a single series. */
export const forecastOf = (values, options) => forecast([{ values }], { horizon: 1, ...options })[0];

/** Generated Poisson series, whose mean is given for each series and period. */
export function poissonSeries(count, periods, meanOf, seed = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, index) => ({
    values: Array.from({ length: periods }, (_, at) => drawPoisson(random, meanOf(index, at))),
  }));
}
