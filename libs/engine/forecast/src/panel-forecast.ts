// The second step of a forecast: each series on its own, so ranges of a panel give the same numbers as the whole.
import { FORECAST_METHODS, Refusal } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import type { Outlook } from './forecaster';
import { type Memory, zerosIn } from './memory';
import { FORECASTERS } from './methods';
import { type ForecastModel, seriesForecaster } from './model';
import type { ForecastTask } from './options';
import { type Panel, seriesCount } from './panel';
import { Series } from './series';
import { SeriesBlock } from './series-block';

/** Forecasts in flat arrays. Series `i`, `lead` periods after the first to come, is at `i * horizon + lead`. */
export interface PanelForecast {
  horizon: number;
  mean: Float64Array;
  /** One array for each quantile that was asked for. */
  quantiles: Float64Array[];
  /** The method that ran for each series, as its place in `FORECAST_METHODS`. */
  methods: Uint8Array;
  aggregationLevels: Uint16Array;
}

/** Two gigabytes of results. */
const MAX_NUMBERS = 250_000_000;

/** Room for each model's forecasts of `count` series. */
export function emptyForecasts(
  count: number,
  models: readonly ForecastModel[],
  memory: Memory = ArrayBuffer,
): PanelForecast[] {
  if (count * sum(models.map(({ task }) => task.horizon * (1 + task.quantiles.length))) > MAX_NUMBERS) {
    throw new Refusal('too-large', `the forecast would hold more than ${MAX_NUMBERS} numbers: ask for fewer series`);
  }
  return models.map(({ task: { horizon, quantiles } }) => ({
    horizon,
    mean: zerosIn(memory, Float64Array, count * horizon),
    quantiles: quantiles.map(() => zerosIn(memory, Float64Array, count * horizon)),
    methods: zerosIn(memory, Uint8Array, count),
    aggregationLevels: zerosIn(memory, Uint16Array, count),
  }));
}

function copyInto(target: Float64Array, start: number, row: Float64Array): void {
  for (let lead = 0; lead < row.length; lead++) target[start + lead] = row[lead];
}

/** Where one rate is all that is asked for, a method that works on blocks needs no outlook. */
function suitsBlocks({ method, aggregation, quantiles }: ForecastTask): boolean {
  return FORECASTERS[method].findRates !== undefined && aggregation === 1 && quantiles.length === 0;
}

/** Forecasts blocks of series by one task into their places in its result. */
class BlockWriter {
  constructor(
    private readonly task: ForecastTask,
    private readonly result: PanelForecast,
  ) {}

  write(block: SeriesBlock, place: number): void {
    const { task } = this;
    const { horizon, mean, methods, aggregationLevels } = this.result;
    const { rates, count } = block;
    FORECASTERS[task.method].findRates?.(block, task);
    for (let series = 0, at = place * horizon; series < count; series++) {
      const rate = rates[series];
      for (const end = at + horizon; at < end; at++) mean[at] = rate;
    }
    methods.fill(FORECAST_METHODS.indexOf(task.method), place, place + count);
    aggregationLevels.fill(1, place, place + count);
  }
}

/** Forecasts one series at a time by one model into its place in the result. */
class SeriesWriter {
  private readonly forecastOne: (series: Series) => Outlook;

  constructor(
    model: ForecastModel,
    private readonly result: PanelForecast,
  ) {
    this.forecastOne = seriesForecaster(model);
  }

  write(series: Series, place: number): void {
    const outlook = this.forecastOne(series);
    const { horizon, mean, quantiles, methods, aggregationLevels } = this.result;
    copyInto(mean, place * horizon, outlook.mean);
    for (let at = 0; at < quantiles.length; at++) copyInto(quantiles[at], place * horizon, outlook.quantiles[at]);
    methods[place] = FORECAST_METHODS.indexOf(outlook.method);
    aggregationLevels[place] = outlook.aggregationLevel;
  }
}

/** Forecasts ranges of a panel into each model's result. The models share the reading of a series, or of a block. */
export class RangeForecaster {
  private readonly blockWriters: BlockWriter[] = [];
  private readonly seriesWriters: SeriesWriter[] = [];
  private block?: SeriesBlock;
  private series?: Series;

  constructor(
    private readonly panel: Panel,
    models: readonly ForecastModel[],
    results: readonly PanelForecast[],
  ) {
    models.forEach((model, at) => {
      if (suitsBlocks(model.task)) this.blockWriters.push(new BlockWriter(model.task, results[at]));
      else this.seriesWriters.push(new SeriesWriter(model, results[at]));
    });
  }

  /** The series from `first` up to, but not including, `end` go into the results from `place` on. */
  forecast(first: number, end: number, place: number): void {
    const { panel, blockWriters, seriesWriters } = this;
    for (let index = first; blockWriters.length > 0 && index < end;) {
      const block = (this.block ??= new SeriesBlock()).loadRange(panel, index, end);
      for (const writer of blockWriters) writer.write(block, place + index - first);
      index += block.count;
    }
    for (let index = first; seriesWriters.length > 0 && index < end; index++) {
      const series = (this.series ??= new Series()).load(panel, index);
      for (let at = 0; at < seriesWriters.length; at++) seriesWriters[at].write(series, place + index - first);
    }
  }
}

export function applyModels(panel: Panel, models: readonly ForecastModel[]): PanelForecast[] {
  const results = emptyForecasts(seriesCount(panel), models);
  new RangeForecaster(panel, models, results).forecast(0, seriesCount(panel), 0);
  return results;
}
