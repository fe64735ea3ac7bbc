import type { ForecastMethod } from '@sparewise/domain';
import type { ForecastTask } from './options';
import type { Panel } from './panel';
import type { Series } from './series';
import { spreadAboutMean } from './spread';

/** One series' forecast, in buffers that are used again for the next. */
export interface Outlook {
  /** Expected demand in each period ahead. */
  mean: Float64Array;
  /** For each of the task's quantiles, demand in each period ahead. */
  quantiles: Float64Array[];
  /** A method that hands over to another says so here. */
  method: ForecastMethod;
  aggregationLevel: number;
}

export function emptyOutlook({ horizon, quantiles, method }: ForecastTask): Outlook {
  const periods = (): Float64Array => new Float64Array(horizon);
  return { mean: periods(), quantiles: quantiles.map(periods), method, aggregationLevel: 1 };
}

/** Fills the outlook from a series of at least one period. */
export type Predictor = (series: Series, outlook: Outlook) => void;

/** A forecasting method. `Lessons` is what it learns across the catalogue, as plain JSON. */
export interface Forecaster<Lessons = unknown> {
  learn?(panel: Panel, task: ForecastTask): Lessons;
  prepare(task: ForecastTask, lessons: Lessons): Predictor;
}

/** A method that gives one rate for all periods ahead. Its quantiles come from the spread of the history. */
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
