import {
  BUY_ON_DEMAND,
  type Decision,
  type ForecastPart,
  type PlanContext,
  type StockRule,
  type Strategy,
} from '@sparewise/domain';
import type { StockPoint } from '@sparewise/engine-demand-model';
import { CLASS_GRID, classOf } from './classes';
import { notesOn } from './notes';
import { PartChoice } from './part-choice';
import { priceAt } from './price-search';
import { explainServed, explainStock } from './reasons';
import type { StockChoice } from './stock-choice';
import { type OptimalSurvey, surveyCatalogue } from './survey';

/**
 * Least yearly cost for a target line fill, or most fill for a budget. The survey finds what a filled line must be
 * worth, and each part then takes the layout, reorder point and lot that are cheapest at that price.
 */
export const optimal: Strategy<OptimalSurvey> = {
  detailColumns: [],
  survey: (parts, context, previous) => surveyCatalogue(parts, context, previous),
  decide,
  findings: (survey, { settings }) => ({
    notes: notesOn(survey, settings),
    classGrid: CLASS_GRID,
    curve: survey.curve,
  }),
};

function decide(part: ForecastPart, { goals, ticks }: OptimalSurvey, { settings }: PlanContext): Decision[] {
  const points = new Map<StockChoice, StockPoint>();
  const prices = ticks.map(priceAt);
  const choice = new PartChoice(part, goals, settings, { prices, points });
  const layout = choice.choose(prices, settings.optimal.change_cost);
  const decisions = new Array<Decision>(part.sites.length);
  for (const [stock, point] of points) {
    if (!layout.includes(stock)) continue;
    const chosen = { part, stock, point, worth: choice.worthOf(stock, prices), settings };
    const own = stock.rule;
    const drawn: StockRule = own.stocked ? { stocked: false, suppliedFrom: part.sites[stock.at].site } : BUY_ON_DEMAND;
    for (const at of stock.served) {
      const rule = at === stock.at ? own : drawn;
      decisions[at] = {
        site: part.sites[at].site,
        rule,
        class: classOf(rule, part.forecast.model.sites[at].withdrawalsPerYear),
        expectedFillRate: Math.min(1, stock.fill),
        reason: at === stock.at ? explainStock(chosen) : explainServed(chosen, at),
      };
    }
  }
  return decisions;
}
