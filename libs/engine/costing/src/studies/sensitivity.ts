import {
  type CataloguePerformance,
  type ForecastPart,
  type PlanContext,
  Refusal,
  roundQuantity,
  type Sensitivity,
  type SensitivityPoint,
  type SensitivitySetting,
  type Settings,
} from '@sparewise/domain';
import { decideCatalogue, forecastCatalogue } from '@sparewise/engine-planner';
import { fillRate, roundMoney, roundShare } from '../rounding';
import { runningCosts, sumRunningCosts, yearlyCostOf } from '../running-cost';
import { contextFor, type Sample, sizeOf } from './sample';

type Outcome = Pick<SensitivityPoint, 'yearlyCost' | 'stockValue' | 'lineFill'>;

/** The lower and the higher value to try. A service level of 95% becomes 90% and 98%. */
const VARIATIONS: Record<SensitivitySetting, (value: number) => [number, number]> = {
  order_cost: (cost) => [cost / 2, cost * 2],
  holding_rate: (rate) => [rate / 2, rate * 1.5],
  service_level: (level) => [level > 0.6 ? 2 * level - 1 : level / 2, 1 - 0.4 * (1 - level)],
};

/** Plans the sample again with one setting changed at a time, as in Tables 4 and 6 of Cantini et al. (2023). */
export function studySensitivity(sample: Sample, catalogueContext: PlanContext): Sensitivity {
  const context = contextFor(sample, catalogueContext);
  const parts = forecastCatalogue(sample.parts, context);
  try {
    const base = outcomeOf(parts, context);
    const settings = settingsToVary(context.settings).map((setting) => {
      const own = context.settings[setting];
      const [lower, higher] = VARIATIONS[setting](own).map((exact): SensitivityPoint => {
        const value = exact < 0.999 || exact > 1 ? roundQuantity(exact) : exact;
        const varied = setting === 'order_cost' ? parts.map((part) => scaleOrderCosts(part, value / own)) : parts;
        return {
          value,
          base: false,
          ...outcomeOf(varied, { ...context, settings: { ...context.settings, [setting]: value } }),
        };
      });
      return { setting, points: [lower, { value: own, base: true, ...base }, higher] };
    });
    return { sample: sizeOf(sample), settings };
  } catch (error) {
    // Data that the strategy refuses fails the review where it is planned, with the whole catalogue in view.
    if (error instanceof Refusal) return { sample: sizeOf(sample), settings: [] };
    throw error;
  }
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

function settingsToVary({ strategy, optimal, order_cost }: Settings): SensitivitySetting[] {
  const budgeted = strategy === 'optimal' && (optimal.stock_budget ?? optimal.yearly_budget) !== undefined;
  const wanted = { order_cost: order_cost > 0, holding_rate: true, service_level: !budgeted };
  return (Object.keys(VARIATIONS) as SensitivitySetting[]).filter((setting) => wanted[setting]);
}

function outcomeOf(parts: ForecastPart[], context: PlanContext): Outcome {
  const { decisions } = decideCatalogue(parts, context);
  const total = sumRunningCosts(
    parts.flatMap((part, at) =>
      runningCosts(
        part,
        decisions[at].map(({ rule }) => rule),
        context,
      ),
    ),
  );
  return {
    yearlyCost: yearlyCostOf(total),
    stockValue: total.stockValue,
    lineFill: fillRate(total.filledLines, total.lines),
  };
}

/** A part's own order cost moves with the setting. */
function scaleOrderCosts(part: ForecastPart, factor: number): ForecastPart {
  const sites = part.sites.map((site) => {
    const { terms } = site;
    return terms.orderCost === undefined ? site : { ...site, terms: { ...terms, orderCost: terms.orderCost * factor } };
  });
  return { ...part, sites };
}
