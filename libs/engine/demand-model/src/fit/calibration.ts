import { FILL } from '../stock/position-table';
import { Sizes } from '../stock/sizes';
import { StockPoint } from '../stock/stock-point';
import { type Arrivals, countAhead } from '../stock/withdrawal-counts';
import { climb } from './peer-groups';
import { tiltSizes } from './size-tilt';

import type { Trial } from './trials';

/** What a backtest inside the history says must be put right. */
export interface Calibration {
  /** Factors on the uncertainty of a rate. */
  slowUncertainty: number;
  busyUncertainty: number;
  /** A factor on the withdrawals that one of a slow part finds ahead of it. */
  crowding: number;
  /** A slow part's sizes are reweighted by size to this power. */
  sizeTilt: number;
}

export const UNCALIBRATED: Calibration = { slowUncertainty: 1, busyUncertainty: 1, crowding: 1, sizeTilt: 0 };

/** How many withdrawals' worth of doubt a backtest must overcome. */
const DOUBT = 60;

export function calibrate(trials: Trial[]): Calibration {
  const slow = trials.filter(({ busy }) => !busy);
  const busy = trials.filter(({ busy }) => busy);
  const slowUncertainty = uncertaintyFor(slow, (uncertainty) => crowdingByCount(slow, uncertainty));
  const sizeTilt = tiltFor(slow);
  const byCount = {
    slowUncertainty,
    busyUncertainty: uncertaintyFor(busy, () => 1),
    crowding: crowdingByCount(slow, slowUncertainty),
    sizeTilt,
  };
  return { ...byCount, crowding: Math.round(100 * byCount.crowding * crowdingByShortage(slow, byCount)) / 100 };
}

function adjusted({ perYear, uncertainty, ties, burst, period }: Arrivals, factor: number, crowding: number): Arrivals {
  return { perYear, uncertainty: uncertainty * factor, ties, burst, crowding, period };
}

const UNCERTAINTIES = [2.2, 1.5, 1, 0.6];

/** The factor with the best Dawid-Sebastiani score: on counts for slow parts, on units for busy ones, whose sizes drift too. */
function uncertaintyFor(trials: Trial[], crowdingAt: (uncertainty: number) => number): number {
  return climb(UNCERTAINTIES, UNCERTAINTIES.indexOf(1), (uncertainty) => {
    const crowding = crowdingAt(uncertainty);
    let score = -(DOUBT / 4) * Math.log(uncertainty) ** 2;
    for (const { busy, arrivals, leadTime, sizes, seen } of trials) {
      const { mean, variance } = countAhead(adjusted(arrivals, uncertainty, crowding), leadTime);
      const spread = 0.01 + variance + (busy ? (mean * sizes.variance) / sizes.mean ** 2 : 0);
      score -= seen.length * Math.log(spread);
      for (const { stepsAhead, countAhead } of seen) {
        score -= Math.min(16 + 1 / spread, ((busy ? stepsAhead / sizes.mean : countAhead) - mean) ** 2 / spread);
      }
    }
    return score;
  });
}

/** Withdrawals seen ahead over those predicted. A part that took off is capped, since no level would have served it. */
function crowdingByCount(trials: Trial[], uncertainty: number): number {
  let found = DOUBT;
  let expected = DOUBT;
  for (const { arrivals, leadTime, seen } of trials) {
    const { mean, variance } = countAhead(adjusted(arrivals, uncertainty, 1), leadTime);
    const most = mean + 1 + 4 * Math.sqrt(variance);
    for (const withdrawal of seen) found += Math.min(withdrawal.countAhead, most) / Math.max(1, mean);
    expected += seen.length * Math.min(1, mean);
  }
  return found / expected;
}

const PROBED_FILLS = [0.7, 0.85, 0.93];

/**
 * What is left to correct once counts agree. At a few levels of stock, it counts the withdrawals that would have
 * been short because of those ahead, against the number predicted, which grows about as a power of the crowding.
 */
function crowdingByShortage(trials: Trial[], { slowUncertainty, crowding, sizeTilt }: Calibration): number {
  let surprise = 0;
  let response = DOUBT * PROBED_FILLS.length;
  for (const trial of trials) {
    const arrivals = adjusted(trial.arrivals, slowUncertainty, crowding);
    const { mean } = countAhead(arrivals, trial.leadTime);
    if (mean === 0) continue;
    const sizes = new Sizes(
      tiltSizes({ steps: trial.sizes.values, weights: trial.sizes.chances.map((chance) => 1e5 * chance) }, sizeTilt),
    );
    const point = new StockPoint(arrivals, sizes, 1, trial.leadTime);
    let cell = 0;
    for (const probed of PROBED_FILLS) {
      let table = point.tableTo(0);
      while (table.valueAt(FILL, cell) < probed) table = point.tableTo(table.starts[cell++]);
      const level = table.starts[cell];
      const predicted = Math.max(0, sizes.chanceUpTo(level) - table.valueAt(FILL, cell));
      for (const { size, stepsAhead } of trial.seen)
        surprise += Number(size <= level && size + stepsAhead > level) - predicted;
      response += trial.seen.length * predicted * Math.sqrt(1 + mean);
    }
  }
  return Math.exp(Math.max(-0.4, Math.min(0.4, surprise / response)));
}

/** One Newton step toward the power at which the mean log size is as it was seen. */
function tiltFor(trials: Trial[]): number {
  let surprise = 0;
  let information = 5 * DOUBT;
  for (const { sizes, seen } of trials) {
    let mean = 0;
    let square = 0;
    for (let at = 0; at < sizes.values.length; at++) {
      const log = Math.log(sizes.values[at]);
      mean += log * sizes.chances[at];
      square += log * log * sizes.chances[at];
    }
    for (const { size } of seen) surprise += Math.max(-3, Math.min(3, Math.log(size) - mean));
    information += seen.length * (square - mean * mean);
  }
  return Math.round(100 * Math.max(-0.5, Math.min(0.25, surprise / information))) / 100;
}
