import type { Forecaster } from './forecaster';
import type { ForecastTask } from './options';
import type { Series } from './series';
import { SeriesBlock } from './series-block';
import { spreadAboutMean } from './spread';

/**
 * A method that gives one rate, in units a period, for all periods ahead. Its quantiles come from the spread of the
 * history.
 */
export function flatForecaster(rateOf: (series: Series, task: ForecastTask) => number): Forecaster {
  return {
    prepare: (task) => (series, outlook) => {
      const rate = rateOf(series, task);
      const { mean } = outlook;
      for (let lead = 0; lead < mean.length; lead++) mean[lead] = rate;
      spreadAboutMean(series, task.quantiles, outlook);
    },
  };
}

/** A flat method that finds the rates of a whole block at once. A series on its own is a block of one. */
export function blockForecaster(findRates: (block: SeriesBlock, task: ForecastTask) => void): Forecaster {
  return {
    findRates,
    prepare(task) {
      const block = new SeriesBlock();
      const rateOf = (series: Series): number => {
        findRates(block.load(series), task);
        return block.rates[0];
      };
      return flatForecaster(rateOf).prepare(task, null);
    },
  };
}
