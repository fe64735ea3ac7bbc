import {
  DAYS_PER_YEAR,
  type ForecastPart,
  type PartDemandModel,
  type PartRecord,
  type PlanContext,
  type RuleOutlook,
  type StockRule,
} from '@sparewise/domain';
import { netWithdrawals } from '@sparewise/engine-demand';
import { poissonCdf, poissonProbability, poissonQuantile, sum } from '@sparewise/engine-statistics';

export interface DemandPriors {
  withdrawalsPerYear: number;
}

const yearsOf = ({ asOf, historyStart }: PlanContext): number => (asOf - historyStart + 1) / DAYS_PER_YEAR;

/** The catalogue's mean rate of withdrawals at one site. */
export function fitPriors(parts: Iterable<PartRecord>, context: PlanContext): DemandPriors {
  let [withdrawals, sites] = [0.5, 1];
  for (const part of parts) {
    for (const { usage } of part.sites) withdrawals += netWithdrawals(usage, context).days.length;
    sites += part.sites.length;
  }
  return { withdrawalsPerYear: withdrawals / sites / yearsOf(context) };
}

/** Poisson withdrawals of one size, at a rate shrunk toward the catalogue's. */
export function modelPart(part: PartRecord, priors: DemandPriors, context: PlanContext): PartDemandModel {
  const sites = part.sites.map(({ usage }) => {
    const { quantities } = netWithdrawals(usage, context);
    const withdrawalsPerYear = (quantities.length + 0.5) / (yearsOf(context) + 0.5 / priors.withdrawalsPerYear);
    return { withdrawalsPerYear, unitsPerYear: withdrawalsPerYear * (sum(quantities) / quantities.length || 1) };
  });
  return { sites };
}

export function withYearlyDemand(model: PartDemandModel, siteIndex: number, unitsPerYear: number): PartDemandModel {
  const sites = model.sites.map((site, at) =>
    at === siteIndex
      ? { withdrawalsPerYear: (site.withdrawalsPerYear * unitsPerYear) / site.unitsPerYear || 0, unitsPerYear }
      : site,
  );
  return { sites };
}

function pool(model: PartDemandModel, siteIndexes: number[]): { rate: number; size: number } {
  const rate = sum(siteIndexes.map((at) => model.sites[at].withdrawalsPerYear));
  return { rate, size: sum(siteIndexes.map((at) => model.sites[at].unitsPerYear)) / rate || 1 };
}

export function demandOver(
  model: PartDemandModel,
  siteIndexes: number[],
  days: number,
): { values: number[]; probabilities: number[] } {
  const { rate, size } = pool(model, siteIndexes);
  const mean = (rate * days) / DAYS_PER_YEAR;
  const counts = Array.from({ length: poissonQuantile(0.99999, mean) + 1 }, (_, count) => count);
  return {
    values: counts.map((count) => count * size),
    probabilities: counts.map((count) => poissonProbability(count, mean)),
  };
}

export function assessRules(part: ForecastPart, rules: StockRule[], context: PlanContext): RuleOutlook[] {
  void context;
  const { model } = part.forecast;
  const sources = rules.map((rule, at) => {
    const source = rule.stocked ? at : part.sites.findIndex(({ site }) => site === rule.suppliedFrom);
    return source < 0 ? at : source;
  });
  return sources.map((source, at) => {
    const rule = rules[source];
    const { withdrawalsPerYear: linesPerYear, unitsPerYear } = model.sites[at];
    if (!rule.stocked)
      return { linesPerYear, unitsPerYear, lineFill: 0, unitFill: 0, averageStock: 0, ordersPerYear: linesPerYear };
    const { rate, size } = pool(
      model,
      sources.flatMap((from, site) => (from === source ? [site] : [])),
    );
    const mean = (rate * part.sites[source].terms.leadTimeDays) / DAYS_PER_YEAR;
    const position = rule.reorderPoint + (rule.orderQuantity + 1) / 2;
    const lineFill = poissonCdf(position / size - 1, mean);
    const here = Number(source === at);
    return {
      linesPerYear,
      unitsPerYear,
      lineFill,
      unitFill: lineFill,
      averageStock: here * Math.max(0, position - mean * size),
      ordersPerYear: here * rate * Math.min(1, size / rule.orderQuantity),
    };
  });
}
