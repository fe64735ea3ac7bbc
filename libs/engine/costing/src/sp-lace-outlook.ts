import type { ForecastPart, PlanContext, RuleOutlook, StockRule } from '@sparewise/domain';
import { leadTimeDemand, ServedDemand, serviceLevelAt } from '@sparewise/engine-sp-lace';
import { sum } from '@sparewise/engine-statistics';
import { sitesServedBy, supplyingSites } from './supply';

/**
 * What rules give in a year by stage 2 of SP-LACE (Cantini et al. 2023): average stock is half a lot plus safety stock
 * (Eq. 9), and orders are demand over the lot (Eq. 11). The service level of Eq. 13 is the one that the reorder point
 * gives under today's demand, where the paper takes the target as met. Without stock, each withdrawal is an order.
 */
export function spLaceOutlooks(part: ForecastPart, rules: StockRule[], context: PlanContext): RuleOutlook[] {
  const { profiles } = part.forecast;
  const sources = supplyingSites(part, rules);
  const points = rules.map((rule, at) => {
    const served = sitesServedBy(at, sources);
    if (!rule.stocked) {
      return { level: 0, averageStock: 0, ordersPerYear: sum(served.map((site) => profiles[site].withdrawalsPerYear)) };
    }
    const demand = new ServedDemand(part, served, context);
    const during = leadTimeDemand(demand, part.sites[at].terms.leadTimeDays, context.settings);
    return {
      level: serviceLevelAt(rule.reorderPoint, during),
      averageStock: Math.max(0, rule.orderQuantity / 2 + rule.reorderPoint - during.mean),
      ordersPerYear: demand.unitsPerYear / rule.orderQuantity,
    };
  });
  return profiles.map(({ withdrawalsPerYear: linesPerYear, unitsPerYear }, at) => {
    const { averageStock, ordersPerYear } = points[at];
    const { level } = points[sources[at]];
    return { linesPerYear, unitsPerYear, lineFill: level, unitFill: level, averageStock, ordersPerYear };
  });
}
