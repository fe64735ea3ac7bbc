import { sum } from '@sparewise/engine-statistics';
import { type ComponentShelf, componentSource, NO_WAIT, repairWait, type RepairWait } from '../component-wait';
import { sumOf } from '../network-index';
import { centralOutlook, lookUp } from './branch';
import { type Choice, choiceOf, withLevels } from './choice';
import { componentDemands, componentModel } from './components';
import { repairsOf } from './decisions';
import { flowOf, type PartModel } from './designs';
import { cheapestPlan, type PartPrices, plainPrices, unplannable, waitingPrice } from './pricing';
import type { Scope } from './scope';

/** For each part whose repairs wait for components: by interval, then by capability. */
export type Waits = Map<string, RepairWait[][]>;

type PricesFor = (model: PartModel) => PartPrices;

/** The longer of the two, wait by wait. */
export function longerWaits(a: Waits, b: Waits): Waits {
  const longer = new Map([...a, ...b]);
  for (const [part, rows] of a) {
    const other = b.get(part) ?? rows;
    const pick = (wait: RepairWait, at: number, capability: number): RepairWait => ({
      days: Math.max(wait.days, other[at][capability].days),
      spread: Math.max(wait.spread, other[at][capability].spread),
    });
    longer.set(
      part,
      rows.map((row, at) => row.map((wait, capability) => pick(wait, at, capability))),
    );
  }
  return longer;
}

/** What one more unit stuck in repair costs a part through an interval: as much as one unit less of its stock. */
function stallPrice({ model, design, bought, turns }: Choice, at: number, pricesFor: PricesFor): number {
  const prices = pricesFor(model);
  const stock = design.wholeUnbought[at] + bought[at];
  const { table } = design.stages[at][turns[at].indexOf(Math.max(...turns[at]))];
  const felt = stock > 0 ? lookUp(table, stock - 1) - lookUp(table, stock) : 1;
  // With stock to spare nothing is felt, but the unit is out of use for all that.
  return Math.max(model.holding, (waitingPrice(model, at, prices) * felt) / prices.spending);
}

/** By component and interval: what one backorder costs the parts whose repairs it holds up. */
export function stallPrices(
  { index, horizon }: Scope,
  { choices, pricesFor }: { choices: Choice[]; pricesFor: PricesFor },
  multiple: number,
): Map<string, number[]> {
  const tallies = new Map<string, { cost: number; units: number }[]>();
  for (const choice of choices) {
    const { components } = choice.model.part;
    if (components.length === 0) continue;
    for (const { interval, centre, units } of repairsOf([choice])) {
      if (index.node(centre).kind !== 'in-house') continue;
      const price = multiple * stallPrice(choice, interval - 1, pricesFor);
      for (const { component, quantity } of components) {
        const tally =
          tallies.get(component) ?? Array.from({ length: horizon.intervals }, () => ({ cost: 0, units: 0 }));
        tallies.set(component, tally);
        tally[interval - 1].cost += price * units * Math.min(1, quantity);
        tally[interval - 1].units += units * quantity;
      }
    }
  }
  return new Map([...tallies].map(([name, tally]) => [name, tally.map(({ cost, units }) => cost / (units || 1))]));
}

/** By interval, then by central warehouse. */
function shelvesOf(scope: Scope, { model, design, levels }: Choice): Map<string, ComponentShelf>[] {
  const [circuits] = design.assignments;
  return levels.map((set, at) => {
    const shelves = flowOf(scope, model, design, circuits, at).branches.map((branch) => {
      const drawn = sumOf(circuits.entries(), ([site, { path }]) =>
        path.central === branch.central ? model.demand.units[at][site] : 0,
      );
      const shelf = { ...centralOutlook(branch, set, model.precision.model), demandPerDay: drawn / scope.horizon.days };
      return [branch.central, shelf] as const;
    });
    return new Map(shelves);
  });
}

/**
 * Plans the components for the repairs that were chosen, so that each is stocked for the availability that it buys.
 * Gives all the choices, with the backorders of the repaired parts as they are under the waits that result.
 */
export function stockComponents(
  scope: Scope,
  choices: Choice[],
  stalls: Map<string, number[]>,
): { choices: Choice[]; waits: Waits } {
  const { index, horizon } = scope;
  const demands = componentDemands(scope, repairsOf(choices.filter(({ model }) => model.part.components.length > 0)));
  const unused = { sites: [], units: Array.from({ length: horizon.intervals }, () => []) };
  const components = [...index.parts.values()]
    .filter(({ part }) => index.isComponent(part))
    .map((part) => {
      const model = componentModel(scope, part, demands.get(part.part) ?? unused);
      const prices = plainPrices(model);
      const backorder = prices.backorder.map((price, at) => price + (stalls.get(part.part)?.[at] ?? 0));
      const priced = cheapestPlan(model, { ...prices, backorder }, scope.buyer);
      if (!priced) throw unplannable(model);
      return choiceOf(scope, model, priced.plan);
    });
  const shelves = new Map(components.map((choice) => [choice.model.part.part, shelvesOf(scope, choice)]));
  const waits: Waits = new Map();
  const repaired = choices.map((choice) => {
    const { part } = choice.model;
    if (part.components.length === 0) return choice;
    const own = choice.levels.map((_, at) =>
      part.capabilities.map(({ centre }) => {
        const source = componentSource(index, part, centre);
        if (!source) return NO_WAIT;
        return repairWait(
          part.components.flatMap(({ component, quantity }) => {
            const shelf = shelves.get(component)?.[at].get(source.from);
            return shelf ? [{ quantity, shelf }] : [];
          }),
        );
      }),
    );
    if (sum(own.flat().map(({ days }) => days)) > 0) waits.set(part.part, own);
    return withLevels(scope, { ...choice, model: { ...choice.model, waits: own } }, choice.levels);
  });
  return { choices: [...repaired, ...components], waits };
}
