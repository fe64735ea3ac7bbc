import { FORECAST_METHODS, Refusal } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { defaultLevels, LevelTrial, studyLevels } from './aggregation';
import { emptyOutlook, type Outlook, type Predictor } from './forecaster';
import { learnAtLevel, predictorAtLevel } from './levels';
import { type ForecastOptions, type ForecastTask, resolveOptions } from './options';
import { type Panel, selectSeries, seriesByCategory, seriesCount, thinned } from './panel';
import { Series } from './series';

/** All that is learned across a catalogue, as plain JSON. With it, any slice of the catalogue is forecast on its own. */
export interface ForecastModel {
  task: ForecastTask;
  /** The aggregation levels in use, the first of them for a category that has none of its own. */
  levels: number[];
  /** What the method learned at each of those levels. */
  lessons: unknown[];
  categoryLevels: [category: string, level: number][];
}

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

const SERIES_PER_CATEGORY = 500;
const MAX_NUMBERS = 250_000_000;

function chooseLevels(panel: Panel, task: ForecastTask): Pick<ForecastModel, 'levels' | 'categoryLevels'> {
  if (task.aggregation === 'part') return { levels: defaultLevels(task), categoryLevels: [] };
  if (task.aggregation !== 'category') return { levels: [task.aggregation], categoryLevels: [] };
  const sample = [...seriesByCategory(panel).values()].flatMap((members) => thinned(members, SERIES_PER_CATEGORY));
  const { bestLevel, categories } = studyLevels(selectSeries(panel, sample), task, defaultLevels(task));
  return {
    levels: [...new Set([bestLevel, ...categories.map((table) => table.bestLevel)])],
    categoryLevels: categories.map((table) => [table.category, table.bestLevel]),
  };
}

/** The first step of a forecast: whatever the method learns from the catalogue as a whole. */
export function learnModel(panel: Panel, options: ForecastOptions): ForecastModel {
  const task = resolveOptions(options);
  const { levels, categoryLevels } = chooseLevels(panel, task);
  return { task, levels, lessons: levels.map((level) => learnAtLevel(panel, task, level)), categoryLevels };
}

function predictorOf({ task, levels, lessons, categoryLevels }: ForecastModel): Predictor {
  const predictors = levels.map((level, at) => predictorAtLevel(task, level, lessons[at]));
  if (levels.length === 1) return predictors[0];
  const chosen = new Map(categoryLevels);
  const trial = task.aggregation === 'part' ? new LevelTrial(task, levels, lessons) : undefined;
  return (series, outlook) => {
    const level = trial?.bestLevel(series) ?? chosen.get(series.category) ?? levels[0];
    predictors[levels.indexOf(level)](series, outlook);
  };
}

/** Forecasts one series at a time. Each call overwrites the outlook that the last one returned. */
export function seriesForecaster(model: ForecastModel): (series: Series) => Outlook {
  const predict = predictorOf(model);
  const outlook = emptyOutlook(model.task);
  return (series) => {
    outlook.method = model.task.method;
    outlook.aggregationLevel = 1;
    if (series.length > 0) predict(series, outlook);
    else for (const row of [outlook.mean, ...outlook.quantiles]) row.fill(0);
    return outlook;
  };
}

function emptyForecast(count: number, { horizon, quantiles, method }: ForecastTask): PanelForecast {
  return {
    horizon,
    mean: new Float64Array(count * horizon),
    quantiles: quantiles.map(() => new Float64Array(count * horizon)),
    methods: new Uint8Array(count).fill(FORECAST_METHODS.indexOf(method)),
    aggregationLevels: new Uint16Array(count),
  };
}

function copyInto(target: Float64Array, start: number, row: Float64Array): void {
  for (let lead = 0; lead < row.length; lead++) target[start + lead] = row[lead];
}

function store(result: PanelForecast, index: number, outlook: Outlook): void {
  const { horizon, quantiles, methods } = result;
  copyInto(result.mean, index * horizon, outlook.mean);
  for (let at = 0; at < quantiles.length; at++) copyInto(quantiles[at], index * horizon, outlook.quantiles[at]);
  if (outlook.method !== FORECAST_METHODS[methods[index]]) methods[index] = FORECAST_METHODS.indexOf(outlook.method);
  result.aggregationLevels[index] = outlook.aggregationLevel;
}

/**
 * The second step: each series on its own, so slices of a panel give the same numbers as the whole. A series is read
 * once for all the models.
 */
export function applyModels(panel: Panel, models: readonly ForecastModel[]): PanelForecast[] {
  const count = seriesCount(panel);
  if (count * sum(models.map(({ task }) => task.horizon * (1 + task.quantiles.length))) > MAX_NUMBERS) {
    throw new Refusal('too-large', `the forecast would hold more than ${MAX_NUMBERS} numbers: ask for fewer series`);
  }
  const results = models.map(({ task }) => emptyForecast(count, task));
  const forecasters = models.map(seriesForecaster);
  const series = new Series();
  for (let index = 0; index < count; index++) {
    series.load(panel, index);
    for (let at = 0; at < results.length; at++) store(results[at], index, forecasters[at](series));
  }
  return results;
}

export function applyModel(panel: Panel, model: ForecastModel): PanelForecast {
  return applyModels(panel, [model])[0];
}
