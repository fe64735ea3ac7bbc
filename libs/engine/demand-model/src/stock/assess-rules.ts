import type { ForecastPart, PlanContext, RuleOutlook, StockRule } from '@sparewise/domain';
import { PartDemand } from './part-demand';

/**
 * What any rules, one for each of the part's sites, are expected to give. A site that is supplied from a stocked one
 * shares that stock and its fill. Any other site without stock fills nothing and orders for each withdrawal.
 */
export const assessRules: (part: ForecastPart, rules: StockRule[], context: PlanContext) => RuleOutlook[] = (
  part,
  rules,
) => {
  const { model } = part.forecast;
  const outlooks = model.sites.map(({ withdrawalsPerYear: linesPerYear, unitsPerYear }) => {
    return { linesPerYear, unitsPerYear, lineFill: 0, unitFill: 0, averageStock: 0, ordersPerYear: linesPerYear };
  });
  if (!rules.some(({ stocked }) => stocked)) return outlooks;
  const demand = new PartDemand(model);
  servedSites(part, rules).forEach((served, at) => {
    const rule = rules[at];
    if (!rule.stocked) return;
    const point = demand.servedBy(served, part.sites[at].terms);
    const shared = { lineFill: point.lineFill(rule), unitFill: point.unitFill(rule), ordersPerYear: 0 };
    for (const site of served) Object.assign(outlooks[site], shared);
    outlooks[at].averageStock = point.averageStock(rule);
    outlooks[at].ordersPerYear = point.ordersPerYear(rule.orderQuantity);
  });
  return outlooks;
};

/** For each site, the sites that draw on it, in their order. */
function servedSites({ sites }: ForecastPart, rules: StockRule[]): number[][] {
  const served = sites.map((): number[] => []);
  rules.forEach((rule, at) => {
    const source =
      rule.stocked || rule.suppliedFrom === undefined ? -1 : sites.findIndex(({ site }) => site === rule.suppliedFrom);
    served[source < 0 ? at : source].push(at);
  });
  return served;
}
