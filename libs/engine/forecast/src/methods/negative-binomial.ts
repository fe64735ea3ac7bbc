import type { Forecaster } from '../forecaster';
import type { Series } from '../series';
import { setQuantiles } from '../spread';

interface Dynamics {
  /** The weight of the last period's demand (alpha). */
  response: number;
  /** The share of a departure from the long-run mean that lasts another period (alpha + phi). */
  persistence: number;
}

const GRID: Dynamics[] = [
  { response: 0, persistence: 0 },
  ...[0.05, 0.1, 0.2, 0.4].flatMap((response) => [0.7, 0.9, 0.98].map((persistence) => ({ response, persistence }))),
];

/** What the last pass over a series found. */
const pass = { logLikelihood: 0.5, dispersion: 0.5, nextMean: 0.5 };

function filter({ values, length }: Series, longRun: number, { response, persistence }: Dynamics): void {
  let mean = longRun;
  let logLikelihood = 0;
  let squares = 0;
  let expected = 0;
  for (let at = 0; at < length; at++) {
    const value = values[at];
    logLikelihood += value > 0 ? value * Math.log(mean) - mean : -mean;
    squares += (value - mean) * (value - mean);
    expected += mean;
    mean = longRun + persistence * (mean - longRun) + response * (value - mean);
  }
  pass.logLikelihood = logLikelihood;
  pass.dispersion = length > 1 ? (squares / expected) * (length / (length - 1)) : longRun;
  pass.nextMean = mean;
}

/**
 * Negative binomial demand whose mean follows recent demand and is damped toward the long-run mean (Snyder, Ord and
 * Beaumont 2012). The dynamics are chosen on a grid by quasi-likelihood, and the dispersion is that of the errors.
 */
export const negativeBinomial: Forecaster = {
  prepare:
    ({ horizon, quantiles }) =>
    (series, outlook) => {
      const longRun = Math.max(series.mean(), Number.MIN_VALUE);
      let best = GRID[0];
      let highest = -Infinity;
      for (const dynamics of GRID) {
        filter(series, longRun, dynamics);
        if (pass.logLikelihood <= highest) continue;
        highest = pass.logLikelihood;
        best = dynamics;
      }
      filter(series, longRun, best);
      const whole = series.isWhole();
      let widening = 1 + 1 / series.length;
      for (let lead = 0, lasting = 1; lead < horizon; lead++, lasting *= best.persistence) {
        const mean = longRun > Number.MIN_VALUE ? longRun + lasting * (pass.nextMean - longRun) : 0;
        outlook.mean[lead] = mean;
        setQuantiles(outlook, quantiles, lead, mean * pass.dispersion * widening, whole);
        widening += (best.response * lasting) ** 2;
      }
    },
};
