import type { ForecastMethod } from '@sparewise/domain';
import { normalQuantile } from '@sparewise/engine-statistics';
import type { ForecastTask } from './options';
import type { Panel } from './panel';
import type { Series } from './series';
import type { SeriesBlock } from './series-block';

/** One series' forecast, in buffers that are used again for the next. */
export interface Outlook {
  /** Expected demand in each period ahead. */
  mean: Float64Array;
  /** For each of the task's quantiles, demand in each period ahead. */
  quantiles: Float64Array[];
  /** The standard normal score of each quantile, which is dear to work out for every series. */
  scores: number[];
  /** A method that hands over to another says so here. */
  method: ForecastMethod;
  aggregationLevel: number;
}

export function emptyOutlook({ horizon, quantiles, method }: ForecastTask): Outlook {
  const periods = (): Float64Array => new Float64Array(horizon);
  return {
    mean: periods(),
    quantiles: quantiles.map(periods),
    scores: quantiles.map(normalQuantile),
    method,
    aggregationLevel: 1,
  };
}

/** Fills the outlook from a series of at least one period. */
export type Predictor = (series: Series, outlook: Outlook) => void;

/** A forecasting method. `Lessons` is what it learns across the catalogue, as plain JSON. */
export interface Forecaster<Lessons = unknown> {
  learn?(panel: Panel, task: ForecastTask): Lessons;
  prepare(task: ForecastTask, lessons: Lessons): Predictor;
  /** Where the method can work on many series at once, it fills the block's rates. */
  findRates?(block: SeriesBlock, task: ForecastTask): void;
}
