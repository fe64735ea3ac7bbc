import {
  BUY_ON_DEMAND,
  type Decision,
  type ForecastPart,
  type Outline,
  type PlanContext,
  type StockRule,
  type Strategy,
} from '@sparewise/domain';
import { CLASS_GRID, classOf } from './classes';
import { EchelonPlan } from './echelon-plan';
import { explainEchelon } from './echelon-reasons';
import { notesOn } from './notes';
import { type Arrangement, PartChoice } from './part-choice';
import { PartView } from './part-view';
import { priceAt } from './price-search';
import { explainServed, explainStock } from './reasons';
import { inertiaOf } from './remit';
import { findPrices, type OptimalSurvey, remitOf, surveyCatalogue } from './survey';

/**
 * Least yearly cost for a target wait or line fill, or the best service for a budget. The survey finds what a day of
 * waiting must be worth, and each part then takes the layout, reorder point and lot that are cheapest at that price.
 */
export const optimal: Strategy<OptimalSurvey> = {
  detailColumns: [],
  survey: (parts, context, previous) => surveyCatalogue(parts, context, previous),
  decide,
  outline,
  findings: (survey, { settings }) => ({
    notes: notesOn(survey, settings),
    classGrid: CLASS_GRID,
    curve: survey.curve,
  }),
};

function choiceAt(view: PartView, prices: number[], echelonTicks?: number[]): PartChoice {
  const choice = new PartChoice(view, prices);
  if (echelonTicks) choice.addEchelons(view, echelonTicks.map(priceAt));
  return choice;
}

/** Each site's rule and promise under an arrangement that has just been chosen. */
function outlinesOf({ sites }: ForecastPart, arrangement: Arrangement): Outline[] {
  const outlines = new Array<Outline>(sites.length);
  const settle = (at: number, rule: StockRule, fill: number, expectedWaitDays: number): void => {
    outlines[at] = { site: sites[at].site, rule, expectedFillRate: Math.min(1, fill), expectedWaitDays };
  };
  for (const stock of arrangement) {
    if (stock instanceof EchelonPlan) {
      stock.outlooks.forEach(({ lineFill, waitDays }, at) => settle(at, stock.rules[at], lineFill, waitDays));
      continue;
    }
    const own = stock.rule;
    const drawn: StockRule = own.stocked ? { stocked: false, suppliedFrom: sites[stock.at].site } : BUY_ON_DEMAND;
    for (const at of stock.served) settle(at, at === stock.at ? own : drawn, stock.fill, stock.waitDaysAt(at));
  }
  return outlines;
}

function decide(part: ForecastPart, survey: OptimalSurvey, context: PlanContext): Decision[] {
  const view = new PartView(part, remitOf(survey, context));
  const prices = survey.ticks.map(priceAt);
  const choice = choiceAt(view, prices, survey.echelonTicks);
  const arrangement = choice.choose(prices, inertiaOf(view.remit.context.settings, survey.overhaul));
  const reasons = new Array<string>(part.sites.length);
  for (const stock of arrangement) {
    if (stock instanceof EchelonPlan) {
      stock.outlooks.forEach((_, at) => (reasons[at] = explainEchelon(view, stock, choice.lines[at], at)));
      continue;
    }
    for (const at of stock.served)
      reasons[at] = at === stock.at ? explainStock(view, stock, choice.lines) : explainServed(view, stock, at);
  }
  return outlinesOf(part, arrangement).map(({ site, rule, expectedFillRate, expectedWaitDays }, at) => {
    const kind = classOf(rule, choice.lines[at].perYear);
    return { site, rule, class: kind, expectedFillRate, expectedWaitDays, reason: reasons[at] };
  });
}

/** The parts that the survey costed are chosen from what it worked out for them. */
function outline(parts: ForecastPart[], context: PlanContext): Outline[][] {
  const { remit, sample, choices, ticks, echelonTicks, overhaul } = findPrices(parts, context);
  const costed = new Map(sample.members.map(({ part }, at) => [part, choices[at]]));
  const [prices, inertia] = [ticks.map(priceAt), inertiaOf(context.settings, overhaul)];
  return parts.map((part) => {
    const choice = costed.get(part) ?? choiceAt(new PartView(part, remit), prices, echelonTicks);
    return outlinesOf(part, choice.choose(prices, inertia));
  });
}
