import { poissonCdf, poissonQuantile } from '@sparewise/engine-statistics';
import { sumOf } from '../network-index';
import { NOISE } from '../tolerances';
import type { Levels } from './branch';
import { type Choice, tallyOf, withLevels } from './choice';
import { flowOf } from './designs';
import type { Scope } from './scope';

/** Each warehouse's pipeline as it sees it: as if whoever supplies it never ran out. */
function ownPipelines(scope: Scope, { model, design, turns }: Choice, at: number): Map<string, number> {
  const circuits = design.assignments[turns[at].indexOf(Math.max(...turns[at]))];
  return new Map(
    flowOf(scope, model, design, circuits, at).branches.flatMap(({ central, centralUnits, locals }) => [
      [central, centralUnits] as const,
      ...locals.map(({ local, ownUnits }) => [local, ownUnits] as const),
    ]),
  );
}

/** Units that are owned anyway go, one by one, to the warehouse that thinks itself likeliest to run out. */
function placeSurplus(levels: Levels, pipelines: Map<string, number>, surplus: number): void {
  for (let left = surplus; left > 0; left--) {
    const risks = [...levels].map(([node, level]) => ({
      node,
      level,
      risk: 1 - poissonCdf(level, pipelines.get(node) ?? 0),
    }));
    const neediest = risks.sort((a, b) => b.risk - a.risk).at(0);
    if (!neediest || neediest.risk < NOISE) return;
    levels.set(neediest.node, neediest.level + 1);
  }
}

/** `unitCosts`: what each warehouse reckons one more unit to cost, by interval. */
function newsvendorPlan(scope: Scope, choice: Choice, pipelines: Map<string, number>[], unitCosts: number[]): Choice[] {
  const { model, design } = choice;
  const levels = pipelines.map((own, at) => {
    const service = Math.min(1 - NOISE, 1 - unitCosts[at] / (model.holding + model.shortage));
    return new Map([...own].map(([node, mean]) => [node, service > 0 ? poissonQuantile(service, mean) : 0]));
  });
  const least = levels.map((set, at) => sumOf(set.values(), (level) => level) - design.wholeUnbought[at]);
  const fill = (_: number, costs: Float64Array, first: number, states: number): void => {
    for (let bought = first; bought < states; bought++) costs[bought] = model.holding * bought;
  };
  const path = scope.buyer.cheapest({ sourcing: design.sourcing, weight: 1, least, most: 0, fill });
  if (!path) return [];
  levels.forEach((set, at) => placeSurplus(set, pipelines[at], path.bought[at] - least[at]));
  return [withLevels(scope, { ...choice, bought: path.bought }, levels)];
}

/**
 * The same flows, with the levels that each warehouse would set by itself: the newsvendor level for its own pipeline,
 * weighing a unit's price and holding cost against the shortage cost of its own backorders. So as not to flatter the
 * joint plan, the price is spread over the intervals or charged to the last, whichever turns out cheaper, and a part
 * whose suppliers could not deliver such levels keeps the joint plan.
 */
export function planSitesAlone(scope: Scope, choice: Choice): Choice {
  const { model, design, turns } = choice;
  const pipelines = turns.map((_, at) => ownPipelines(scope, choice, at));
  const price = Math.max(0, design.sourcing.leastUnitCost - model.closingWorth);
  const plans = [
    turns.map(() => model.holding + price / turns.length),
    turns.map((_, at) => model.holding + (at === turns.length - 1 ? price : 0)),
  ].flatMap((unitCosts) => newsvendorPlan(scope, choice, pipelines, unitCosts));
  const costs = plans
    .map(tallyOf)
    .map(({ spending, stockChange, backorders }) => spending + stockChange + model.shortage * backorders);
  return plans[costs.indexOf(Math.min(...costs))] ?? choice;
}
