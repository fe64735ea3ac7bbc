import {
  type CataloguePerformance,
  type PlanContext,
  type Sensitivity,
  type SensitivityPoint,
  type SensitivitySetting,
  type Settings,
} from '@sparewise/domain';
import { PartDemand } from '@sparewise/engine-demand-model';
import { forecastCatalogue, outlineCatalogue } from '@sparewise/engine-planner';
import { planAgain } from '@sparewise/engine-study';
import { fillRate, roundMoney, roundShare } from '../rounding';
import { runningCosts, sumRunningCosts, yearlyCostOf } from '../running-cost';
import { contextFor, type Sample, sizeOf } from './sample';
import { type Catalogue, valuesAround, VARIED_SETTINGS, withValue } from './varied-settings';

type Outcome = Pick<SensitivityPoint, 'yearlyCost' | 'stockValue' | 'lineFill'>;

/** Plans the sample again with a lower and a higher value of one setting at a time. `sparewise study` tries more. */
export function studySensitivity(sample: Sample, catalogueContext: PlanContext): Sensitivity {
  const context = contextFor(sample, catalogueContext);
  const catalogue = { parts: forecastCatalogue(sample.parts, context), context };
  const demands = catalogue.parts.map(({ forecast }) => new PartDemand(forecast.model));
  // Data that the strategy refuses fails the review where it is planned, with the whole catalogue in view.
  const [base] = planAgain([{}], () => outcomeOf(catalogue, demands)).rows;
  const settings = (base ? settingsToVary(context.settings) : []).map((setting) => {
    const own = context.settings[setting];
    const cases = valuesAround(setting, own)
      .slice(1, -1)
      .map((value) => ({ value, base: value === own }));
    const plan = ({ value }: { value: number }): Outcome =>
      value === own ? base : outcomeOf(withValue(catalogue, setting, value), demands);
    return { setting, points: planAgain(cases, plan).rows };
  });
  return { sample: sizeOf(sample), settings };
}

/** Moves each point so that the base is the review's own plan: money in proportion, and line fill by the difference. */
export function anchorSensitivity({ sample, settings }: Sensitivity, plan: CataloguePerformance): Sensitivity {
  const anchor = (point: SensitivityPoint, base: Outcome): SensitivityPoint => {
    const scaled = (field: 'yearlyCost' | 'stockValue', own: number): number =>
      roundMoney(base[field] > 0 ? (own * point[field]) / base[field] : own + point[field]);
    return {
      ...point,
      yearlyCost: scaled('yearlyCost', plan.cost.total - plan.cost.review),
      stockValue: scaled('stockValue', plan.stockValue),
      lineFill: roundShare(Math.min(1, Math.max(0, plan.lineFill + point.lineFill - base.lineFill))),
    };
  };
  return {
    sample,
    settings: settings.map(({ setting, points }) => ({
      setting,
      points: points.map((point) => anchor(point, points.find(({ base }) => base) ?? point)),
    })),
  };
}

function settingsToVary({ strategy, optimal, wait_days, order_cost, holding_rate }: Settings): SensitivitySetting[] {
  const otherTarget =
    strategy === 'optimal' && (wait_days ?? optimal.stock_budget ?? optimal.yearly_budget) !== undefined;
  const wanted = { order_cost: order_cost > 0, holding_rate: holding_rate > 0, service_level: !otherTarget };
  return VARIED_SETTINGS.filter((setting) => wanted[setting]);
}

/** No setting changes a part's demand, so one of `demands` for each serves all plans. */
function outcomeOf({ parts, context }: Catalogue, demands: PartDemand[]): Outcome {
  const decisions = outlineCatalogue(parts, context);
  const total = sumRunningCosts(
    parts.flatMap((part, at) =>
      runningCosts(
        part,
        decisions[at].map(({ rule }) => rule),
        context,
        demands[at],
      ),
    ),
  );
  return {
    yearlyCost: yearlyCostOf(total),
    stockValue: total.stockValue,
    lineFill: fillRate(total.filledLines, total.lines),
  };
}
