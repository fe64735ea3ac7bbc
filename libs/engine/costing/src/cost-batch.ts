import {
  type Day,
  type Decision,
  type ForecastPart,
  type IdleStock,
  type PlanContext,
  sameRule,
  type SiteEvaluation,
  type SitePerformance,
  type StockMove,
} from '@sparewise/domain';
import { PartDemand } from '@sparewise/engine-demand-model';
import { monthsAhead } from '@sparewise/engine-orders';
import { type Comparison, compareRules } from './baseline';
import { addChangeover } from './changeover';
import { haulage } from './review-cost';
import { roundMoney, roundShare } from './rounding';
import { addRunningCost, type SiteRunningCost, yearlyCostOf } from './running-cost';
import { startingRules } from './starting-rules';
import { excessUnits, isDead, stockOutRisks } from './stock-health';
import { isSuppliedFromElsewhere } from './supply';
import { type Tally, TallyBuilder } from './tally';

/** A wait that grows by less than a day is not worth naming. */
const NOTABLE_DAYS = 1;

export interface PlannedBatch {
  parts: ForecastPart[];
  /** By part and site. */
  decisions: Decision[][];
  moves: StockMove[];
}

/** Costs each part and site before and after, on one model and one demand. `evaluate` joins the batches' tallies. */
export function costBatch(
  { parts, decisions, moves }: PlannedBatch,
  context: PlanContext,
): { evaluations: SiteEvaluation[][]; tally: Tally } {
  const tally = new TallyBuilder();
  const months = monthsAhead(context.asOf);
  const evaluations = parts.map((part, at) => costPart(part, decisions[at], context, { tally, months }));
  for (const move of moves) tally.moves.add(move);
  return { evaluations, tally: tally.toTally() };
}

function costPart(
  part: ForecastPart,
  decisions: Decision[],
  context: PlanContext,
  { tally, months }: { tally: TallyBuilder; months: Day[] },
): SiteEvaluation[] {
  const starts = startingRules(part, context);
  const rulesBefore = starts.map(({ rule }) => rule);
  const rulesAfter = decisions.map(({ rule }) => rule);
  const demand = new PartDemand(part.forecast.model);
  const costs = compareRules(part, starts, rulesAfter, context, demand);
  addChangeover(tally.changeover, part, { before: rulesBefore, after: rulesAfter, costs }, context, months);
  addComparison(tally, part, costs);
  const risks = stockOutRisks(part, rulesBefore, context.asOf, demand);
  const unused = part.sites.some(({ stock }) => stock && stock.onHand > 0) && isDead(part, context);
  const { counts } = tally;
  counts.parts += 1;

  return part.sites.map((record, at) => {
    const { site, stock, today, terms } = record;
    const { rule, reason } = decisions[at];
    const { from } = starts[at];
    const before = costs.before[at];
    const after = costs.after[at];
    const onHand = Math.max(0, stock?.onHand ?? 0);
    // A superseded part's stock is its successor's to use, and that of a held part is in doubt.
    const idle = record.held === undefined && (part.supersededBy === undefined || unused);
    const excess = idle ? excessUnits(record, rule, context.asOf) : 0;
    const evaluation: SiteEvaluation = {
      site,
      changed: !sameRule(today, rule),
      before: performanceOf(costs.today[at], yearlyCostOf(before)),
      after: performanceOf(after),
      excessValue: roundMoney(excess * terms.unitCost),
      dead: unused && onHand > 0,
    };
    const risk = risks.at(at);
    if (risk !== undefined) evaluation.stockOutRisk = roundShare(risk);

    counts.policies += 1;
    counts.changed += Number(evaluation.changed);
    counts.suppliedFromElsewhere += Number(isSuppliedFromElsewhere(rule));
    counts.withPolicy += Number(from === 'policies');
    counts.withOrders += Number(from === 'orders');
    counts.withoutStartingPoint += Number(from === 'none' && rule.stocked);
    counts.withStock += Number(stock !== undefined);
    counts.withOpenOrders += Number((stock?.onOrder ?? 0) > 0);
    counts.haulage += haulage(part, at, { from: rulesBefore[at], to: rule }, context);
    tally.addSite({ site, before, after, onHandValue: onHand * terms.unitCost });
    tally.addClass({
      class: decisions[at].class,
      count: 1,
      stocked: after.stocked,
      stockValue: after.stockValue,
      yearlyCost: yearlyCostOf(after),
    });
    if (excess > 0) tally.excess.add(idleStock(part, at, excess));
    if (evaluation.dead) tally.dead.add(idleStock(part, at, onHand));
    if (evaluation.changed) {
      const ruleBefore = from === 'none' ? undefined : rulesBefore[at];
      tally.addChange({
        part: part.part,
        description: part.description,
        site,
        ruleBefore,
        ruleAfter: rule,
        before: evaluation.before,
        after: evaluation.after,
        reason,
      });
    }
    return evaluation;
  });
}

/** Counts the part among those with or without a baseline, and notes where it will wait longer than today. */
function addComparison(tally: TallyBuilder, part: ForecastPart, { hasBaseline, before, after }: Comparison): void {
  if (part.sites.some(({ held }) => held !== undefined)) return void (tally.counts.held += 1);
  if (!hasBaseline) return void (tally.counts.withoutBaseline += 1);
  part.sites.forEach(({ site, terms: { criticality, unitCost } }, at) => {
    addRunningCost(tally.compared.before, before[at]);
    addRunningCost(tally.compared.after, after[at]);
    if (after[at].lines === 0 || after[at].waitDays < before[at].waitDays + NOTABLE_DAYS) return;
    tally.addLongerWait({
      part: part.part,
      description: part.description,
      site,
      criticality,
      unitCost,
      linesPerYear: roundShare(after[at].lines),
      waitDaysBefore: roundShare(before[at].waitDays),
      waitDaysAfter: roundShare(after[at].waitDays),
    });
  });
}

function performanceOf(cost: SiteRunningCost, yearlyCost = yearlyCostOf(cost)): SitePerformance {
  return {
    yearlyCost: roundMoney(yearlyCost),
    stockValue: roundMoney(cost.stockValue),
    lineFill: roundShare(cost.lineFill),
    waitDays: roundShare(cost.waitDays),
  };
}

function idleStock({ part, description, sites }: ForecastPart, siteIndex: number, quantity: number): IdleStock {
  const { site, terms } = sites[siteIndex];
  return { part, description, site, quantity, value: roundMoney(quantity * terms.unitCost) };
}
