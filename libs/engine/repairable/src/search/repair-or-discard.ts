import type { PartOutcome, RepairOrDiscard } from '@sparewise/domain';
import { mean, sum } from '@sparewise/engine-statistics';
import { addTo, isInspected, sumOf } from '../network-index';
import { type Choice, choiceOf, tallyOf } from './choice';
import { purchaseCost } from './purchases';
import { repairsOf } from './decisions';
import { designer, emptyModel } from './designs';
import { cheapestPlan } from './pricing';
import type { Scope } from './scope';
import type { Found } from './search';

/** The part scrapped where it fails, supplied by the same warehouses, at its cheapest for the plan's price of waiting. */
function discarding(scope: Scope, { model: repairing, design }: Choice, found: Found): Choice | undefined {
  const part = { ...repairing.part, repairability: 0, yields: new Map(), capabilities: [], components: [] };
  const model = emptyModel(scope, part, repairing.demand, repairing.precision.negligible);
  designer(scope, model)(design.routing.map((path) => ({ ...path, removal: undefined })));
  const priced = cheapestPlan(model, found.pricesFor(model), scope.buyer);
  return priced && choiceOf(scope, model, priced.plan);
}

/** Each component's whole cost, shared among the parts by the units that their repairs use. */
function componentCosts({ index }: Scope, choices: Choice[], outcomes: PartOutcome[]): Map<string, number> {
  const draws = repairsOf(choices)
    .filter(({ centre }) => index.node(centre).kind === 'in-house')
    .flatMap(({ part, units }) => index.part(part).components.map((one) => ({ ...one, units: units * one.quantity })));
  const [used, costs] = [new Map<string, number>(), new Map<string, number>()];
  for (const { component, units } of draws) addTo(used, component, units);
  const totals = new Map(outcomes.map(({ part, costs: own }) => [part, sum(Object.values(own))]));
  for (const { part, component, units } of draws)
    addTo(costs, part, ((totals.get(component) ?? 0) * units) / (used.get(component) || 1));
  return costs;
}

/**
 * For each repairable part, the plan's cost of it against the cost of scrapping every unit that fails. Both count
 * purchases, repairs and their components, transport, holding and the change in stock, and both are charged for waiting
 * at the price that the plan pays for it, which under a target or a budget is more than the shortage cost.
 */
export function repairOrDiscard(scope: Scope, found: Found, outcomes: PartOutcome[]): RepairOrDiscard[] {
  const components = componentCosts(scope, found.choices, outcomes);
  const figuresOf = (choice: Choice): { cost: number; stockUnits: number; purchases: number } => {
    const [{ spending, stockChange, backorders }, prices] = [tallyOf(choice), found.pricesFor(choice.model)];
    return {
      cost: spending + stockChange + (backorders * mean(prices.backorder)) / prices.spending,
      stockUnits: mean(choice.levels.map((set) => sumOf(set.values(), (level) => level))),
      purchases: purchaseCost(choice.design.sourcing, choice.bought),
    };
  };
  return found.choices
    .filter(({ model }) => isInspected(model.part) && model.demand.sites.length > 0)
    .filter(({ model }) => !scope.index.isComponent(model.part.part))
    .map((choice) => {
      const { part } = choice.model.part;
      const scrapping = discarding(scope, choice, found);
      const [repair, discard] = [figuresOf(choice), scrapping && figuresOf(scrapping)];
      const repairCost = repair.cost + (components.get(part) ?? 0);
      return {
        part,
        cheaper: discard && discard.cost < repairCost ? 'discard' : 'repair',
        repairCost,
        discardCost: discard?.cost,
        repairStockUnits: repair.stockUnits,
        discardStockUnits: discard?.stockUnits,
        repairPurchases: repair.purchases,
        discardPurchases: discard?.purchases,
      };
    });
}
