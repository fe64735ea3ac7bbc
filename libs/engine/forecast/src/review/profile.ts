import {
  type DemandProfile,
  type PartRecord,
  periodStart,
  type PlanContext,
  roundQuantity,
  type SiteRecord,
} from '@sparewise/domain';
import { addByPeriod, historyYears, netWithdrawals, wholePeriods } from '@sparewise/engine-demand';
import { mean, sum } from '@sparewise/engine-statistics';
import { biasCorrection, smoothedSize } from '../methods/croston';
import { smooth } from '../methods/smoothing';
import { type ForecastModel, seriesForecaster } from '../model';
import { USUAL_SMOOTHING } from '../options';
import { FEWEST_DEMANDS, findOutliers } from '../outliers';
import { MAX_PERIODS } from '../panel';
import { patternOf } from '../pattern';
import { Demands, meanOfFirst, Series } from '../series';
import type { ForecasterFit } from './fit';

/** Gives the function that puts the forecast of what `values` then holds into a profile. */
function forecastApplier(
  model: ForecastModel,
  values: Float64Array,
): (profile: DemandProfile, family?: string) => void {
  const [forecastOne, series] = [seriesForecaster(model), new Series()];
  const panel = { values, offsets: Int32Array.of(0, values.length), categories: [''] };
  return (profile, family = '') => {
    panel.categories[0] = family;
    const outlook = forecastOne(series.load(panel, 0));
    profile.unitsPerYear = mean(outlook.mean) * model.task.periodsPerYear;
    profile.method = outlook.method;
    if (outlook.aggregationLevel > 1) profile.aggregationLevel = outlook.aggregationLevel;
  };
}

/** The sample standard deviation. That of engine-statistics meets every kind of array, and is slower for it. */
function deviationOf(values: Float64Array): number {
  const centre = meanOfFirst(values, values.length);
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += (values[at] - centre) * (values[at] - centre);
  return values.length < 2 ? 0 : Math.sqrt(squares / (values.length - 1));
}

/** What `croston` gives, from the demands that the pattern needs anyway. */
function crostonRate(demands: Demands, factor: number): number {
  const { intervals, count, periods } = demands;
  return count === 0 ? 0 : smoothedSize(demands, factor, false) / smooth(intervals, count, factor, periods / count);
}

/** Profiles one site after another, in the same buffers. */
class SiteProfiler {
  private readonly years: number;
  private readonly firstPeriod: number;
  /** Demand in each whole period, and the latest of them that can be forecast from. */
  private readonly values: Float64Array;
  private readonly latest: Float64Array;
  private readonly sizes: Float64Array;
  private readonly demands: Demands;
  private readonly applyForecast?: ReturnType<typeof forecastApplier>;

  constructor(
    { model }: ForecasterFit,
    private readonly context: PlanContext,
  ) {
    const { first, last } = wholePeriods(context, context.settings.period);
    this.years = historyYears(context);
    this.firstPeriod = first;
    this.values = new Float64Array(last - first + 1);
    this.latest = this.values.subarray(-MAX_PERIODS);
    this.sizes = new Float64Array(this.values.length + 1);
    this.demands = new Demands(this.latest.length);
    this.applyForecast = model && forecastApplier(model, this.latest);
  }

  profile({ usage }: SiteRecord, family?: string): DemandProfile {
    const { context, values, latest, demands, years, firstPeriod } = this;
    const { period, forecast } = context.settings;
    const { smoothing = USUAL_SMOOTHING } = forecast;
    const withdrawals = netWithdrawals(usage, context);
    const count = withdrawals.days.length;
    addByPeriod(withdrawals, period, firstPeriod, values.fill(0));
    const croston = count === 0 ? 0 : crostonRate(demands.load(latest, latest.length), smoothing);
    const profile: DemandProfile = {
      // Withdrawals that all fall in a partial period are still demand.
      pattern: count === 0 ? 'none' : demands.count === 0 ? 'intermittent' : patternOf(demands),
      withdrawals: count,
      withdrawalsPerYear: count / years,
      unitsPerYear: sum(withdrawals.quantities) / years,
      deviationPerPeriod: count === 0 ? 0 : deviationOf(values),
      croston,
      sba: biasCorrection(smoothing) * croston,
    };
    this.applyForecast?.(profile, family);
    if (count < FEWEST_DEMANDS) return profile;
    const outliers = findOutliers(values, this.sizes);
    if (outliers.length > 0) {
      profile.outliers = outliers.map((at) => ({
        day: periodStart(firstPeriod + at, period),
        quantity: roundQuantity(values[at]),
      }));
    }
    return profile;
  }
}

/**
 * Gives what the history says about a part at each of its sites. Counts and the mean rate cover every day of the history; the
 * pattern, the deviation and the forecasts use its whole periods.
 */
export function partProfiler(fit: ForecasterFit, context: PlanContext): (part: PartRecord) => DemandProfile[] {
  const profiler = new SiteProfiler(fit, context);
  return (part) => part.sites.map((site) => profiler.profile(site, part.family));
}
