import {
  CRITICALITIES,
  type Day,
  DAYS_PER_YEAR,
  type FillScore,
  type GroupScore,
  type PartRecord,
  type PartTerms,
  type PlanContext,
  type ProofEntry,
  type RuleOutlook,
  type Settings,
  type StockRule,
} from '@sparewise/domain';
import { replay, type SiteReplay } from '../replay';
import { fillRate, roundMoney } from '../rounding';
import { isSuppliedFromElsewhere } from '../supply';

/** A rule for one site, with the demand that its planner expected and the fill that it promised. */
export interface Pledge {
  rule: StockRule;
  promise?: Pick<RuleOutlook, 'linesPerYear' | 'unitsPerYear' | 'lineFill' | 'unitFill'>;
}

interface Outcome extends Pledge {
  terms: PartTerms;
  result: SiteReplay;
}

/** Replays pledges, by part and site, through the whole history, and scores the days after `plannedAsOf`. */
export function scorePledges(
  parts: PartRecord[],
  pledges: Pledge[][],
  plannedAsOf: Day,
  context: PlanContext,
): Omit<ProofEntry, 'name'> {
  const { settings, historyStart, asOf } = context;
  const outcomes = parts.flatMap((part, index) => {
    const rules = pledges[index].map(({ rule }) => rule);
    const results = replay(part, rules, { historyStart, asOf, scoreFrom: plannedAsOf + 1 });
    return results.map((result, at): Outcome => ({ ...pledges[index][at], terms: part.sites[at].terms, result }));
  });
  const years = (asOf - plannedAsOf) / DAYS_PER_YEAR;
  const score = fillScore(outcomes);
  const stockValue = stockValueOf(outcomes);
  const events = total(outcomes, (outcome) => eventCost(outcome, settings));
  const filledLocally = total(outcomes, ({ rule, result }) => (isSuppliedFromElsewhere(rule) ? 0 : result.filledLines));
  const rated = outcomes.some(({ terms }) => terms.criticality);
  return {
    ...score,
    localLineFill: fillRate(filledLocally, score.lines),
    stockValue,
    ordersPerYear: roundMoney(total(outcomes, ({ result }) => result.orders) / years),
    yearlyCost: roundMoney(stockValue * settings.holding_rate + events / years),
    byCriticality: rated
      ? groupScores(outcomes, [...CRITICALITIES, UNRATED], (terms) => terms.criticality ?? UNRATED)
      : [],
    byPriceBand: priceBandScores(outcomes),
  };
}

const UNRATED = 'not rated';

function total(outcomes: Outcome[], valueOf: (outcome: Outcome) => number): number {
  return outcomes.reduce((sum, outcome) => sum + valueOf(outcome), 0);
}

/** What the orders, backorders and transfers of a replay cost. */
function eventCost({ rule, terms, result }: Outcome, settings: Settings): number {
  return (
    (terms.orderCost ?? settings.order_cost) * result.orders +
    (terms.backorderCost ?? settings.backorder_cost) * (result.units - result.filledUnits) +
    (isSuppliedFromElsewhere(rule) ? settings.optimal.transfer_cost * result.lines : 0)
  );
}

function stockValueOf(outcomes: Outcome[]): number {
  return roundMoney(total(outcomes, ({ terms, result }) => terms.unitCost * result.averageStock));
}

function fillScore(outcomes: Outcome[]): FillScore {
  const achieved = (field: keyof SiteReplay): number => total(outcomes, ({ result }) => result[field]);
  const promised = (demand: 'linesPerYear' | 'unitsPerYear', fill: 'lineFill' | 'unitFill'): number | undefined => {
    const expected = total(outcomes, ({ promise }) => promise?.[demand] ?? 0);
    return expected > 0
      ? fillRate(
          total(outcomes, ({ promise }) => (promise ? promise[demand] * promise[fill] : 0)),
          expected,
        )
      : undefined;
  };
  const lines = achieved('lines');
  return {
    lines,
    lineFill: fillRate(achieved('filledLines'), lines),
    unitFill: fillRate(achieved('filledUnits'), achieved('units')),
    promisedLineFill: promised('linesPerYear', 'lineFill'),
    promisedUnitFill: promised('unitsPerYear', 'unitFill'),
  };
}

function groupScores(outcomes: Outcome[], groups: string[], groupOf: (terms: PartTerms) => string): GroupScore[] {
  return groups.flatMap((group) => {
    const members = outcomes.filter(({ terms }) => groupOf(terms) === group);
    return members.length > 0 ? [{ group, ...fillScore(members), stockValue: stockValueOf(members) }] : [];
  });
}

/** Four bands, cut at the three powers of ten around the median price, so that they suit any currency. */
function priceBandScores(outcomes: Outcome[]): GroupScore[] {
  const prices = Float64Array.from(outcomes, ({ terms }) => terms.unitCost).sort();
  const power = Math.max(1, Math.round(Math.log10(prices[prices.length >> 1])));
  const limits = [power - 1, power, power + 1].map((exponent) => 10 ** exponent);
  const [low, middle, high] = limits.map((limit) => limit.toLocaleString('en'));
  const bands = [`under ${low}`, `${low} to ${middle}`, `${middle} to ${high}`, `${high} and over`];
  return groupScores(outcomes, bands, ({ unitCost }) => bands[limits.findLastIndex((limit) => unitCost >= limit) + 1]);
}
