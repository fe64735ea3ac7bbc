export type { Accuracy } from './accuracy';
export {
  type AggregationOptions,
  type AggregationStudy,
  type LevelAccuracy,
  type LevelTable,
  studyAggregation,
} from './aggregation';
export { backtest, type BacktestOptions, type MethodAccuracy } from './backtest';
export { forecast, forecastPanel, forecastPanelByEach, type SeriesForecast } from './forecast';
export { learnRound } from './learned/course';
export { type GrowingBase, installedBaseDemand, type IntervalDemand } from './methods/installed-base';
export { type ForecastModel, learnModel } from './model';
export {
  type ChoiceScope,
  type ForecastOptions,
  type ForecastPeriod,
  methodNamed,
  resolveOptions,
  type SvrOptions,
} from './options';
export { findOutliers } from './outliers';
export { type DemandSeries, isQuantity, MAX_PERIODS, type Panel, seriesCount, toPanel } from './panel';
export { emptyForecasts, type PanelForecast, RangeForecaster } from './panel-forecast';
export { fitForecaster, type ForecasterFit } from './review/fit';
export { partProfiler } from './review/profile';
export { learnModelInRounds, sharedPanel } from './shared-work';
