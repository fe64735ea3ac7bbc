import {
  type CostBasis,
  type ForecastPart,
  holdingRateOf,
  type PlanContext,
  type Settings,
  type StockRule,
} from '@sparewise/domain';
import { assessRules, type PartDemand } from '@sparewise/engine-demand-model';
import type { Service } from './service';
import { spLaceOutlooks } from './sp-lace-outlook';
import { isSuppliedFromElsewhere } from './supply';

/** What rules cost and give in a year, at one site or summed over many. */
export interface RunningCost extends Service {
  holding: number;
  ordering: number;
  backorder: number;
  transfer: number;
  stockValue: number;
  orders: number;
  stocked: number;
}

export interface SiteRunningCost extends RunningCost {
  /** Both are defined even where no line is expected. */
  lineFill: number;
  waitDays: number;
  /** In units. */
  averageStock: number;
}

export function costBasis({ costing, strategy }: Settings): CostBasis {
  return costing.basis ?? (strategy === 'sp-lace' || strategy === 'matrix' ? 'sp-lace' : 'calibrated');
}

/**
 * Prices one rule for each of the part's sites: holding, ordering and backorders as in Eqs. 8, 10 and 12 of Cantini
 * et al. (2023). Their model has no cost for a transfer, so only the calibrated basis charges one, and
 * no measure of waiting, which therefore always comes from the calibrated model.
 */
export function runningCosts(
  part: ForecastPart,
  rules: StockRule[],
  context: PlanContext,
  demand?: PartDemand,
): SiteRunningCost[] {
  const { settings } = context;
  const calibrated = costBasis(settings) === 'calibrated';
  const assessed = assessRules(part, rules, context, demand);
  const outlooks = calibrated ? assessed : spLaceOutlooks(part, rules, context);
  return outlooks.map(({ linesPerYear, unitsPerYear, lineFill, unitFill, averageStock, ordersPerYear }, at) => {
    const { terms } = part.sites[at];
    const { unitCost, orderCost, backorderCost } = terms;
    const { waitDays = 0, transfersPerYear = 0 } = assessed[at];
    const rule = rules[at];
    const transferred = isSuppliedFromElsewhere(rule);
    return {
      holding: holdingRateOf(terms, settings) * unitCost * averageStock,
      ordering: (orderCost ?? settings.order_cost) * ordersPerYear,
      backorder: (backorderCost ?? settings.backorder_cost) * unitsPerYear * (1 - unitFill),
      transfer: calibrated ? settings.optimal.transfer_cost * transfersPerYear : 0,
      stockValue: unitCost * averageStock,
      orders: ordersPerYear,
      lines: linesPerYear,
      filledLines: linesPerYear * lineFill,
      localLines: transferred ? 0 : linesPerYear * lineFill,
      units: unitsPerYear,
      filledUnits: unitsPerYear * unitFill,
      waitedDays: linesPerYear * waitDays,
      stocked: Number(rule.stocked),
      lineFill,
      waitDays,
      averageStock,
    };
  });
}

export function noRunningCost(): RunningCost {
  return {
    holding: 0,
    ordering: 0,
    backorder: 0,
    transfer: 0,
    stockValue: 0,
    orders: 0,
    lines: 0,
    filledLines: 0,
    localLines: 0,
    units: 0,
    filledUnits: 0,
    waitedDays: 0,
    stocked: 0,
  };
}

export function addRunningCost(total: RunningCost, cost: RunningCost): void {
  total.holding += cost.holding;
  total.ordering += cost.ordering;
  total.backorder += cost.backorder;
  total.transfer += cost.transfer;
  total.stockValue += cost.stockValue;
  total.orders += cost.orders;
  total.lines += cost.lines;
  total.filledLines += cost.filledLines;
  total.localLines += cost.localLines;
  total.units += cost.units;
  total.filledUnits += cost.filledUnits;
  total.waitedDays += cost.waitedDays;
  total.stocked += cost.stocked;
}

export function sumRunningCosts(costs: RunningCost[]): RunningCost {
  const total = noRunningCost();
  for (const cost of costs) addRunningCost(total, cost);
  return total;
}

export function yearlyCostOf({ holding, ordering, backorder, transfer }: RunningCost): number {
  return holding + ordering + backorder + transfer;
}
