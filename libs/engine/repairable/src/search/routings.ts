import { InputError, type Lane } from '@sparewise/domain';
import { type IndexedPart, isInspected, type NetworkIndex, repairabilityAt } from '../network-index';

/** How one base gets a part, and where its failed units go. */
export interface BasePath {
  /** Into the base, from a local warehouse or straight from a central one. */
  delivery: Lane;
  /** Into that local warehouse. */
  resupply?: Lane;
  central: string;
  /** To inspection. */
  removal?: Lane;
}

/** A path for each of a part's bases, in their order. A local warehouse draws on one central. */
export type Routing = BasePath[];

/** Every way to take one item from each list. */
export function combinations<Item>(choices: Item[][]): Item[][] {
  return choices.reduce<Item[][]>(
    (sofar, items) => sofar.flatMap((head) => items.map((item) => [...head, item])),
    [[]],
  );
}

function countOf(choices: unknown[][]): number {
  return choices.reduce((count, items) => count * items.length, 1);
}

/** The centres that have the part's skill, a lane from the inspection, and a way to get its components. */
export function centresFor(index: NetworkIndex, part: IndexedPart, inspection: string): number[] {
  return part.capabilities.flatMap(({ centre }, at) => {
    const needsComponents = part.components.length > 0 && index.node(centre).kind === 'in-house';
    return index.lane(inspection, centre) && (!needsComponents || index.componentLane(centre)) ? [at] : [];
  });
}

function deliveriesTo(index: NetworkIndex, base: string, part: string): Lane[] {
  const lanes = index
    .lanesInto(base, 'local', 'central')
    .filter(({ from }) => index.node(from).kind === 'central' || index.lanesInto(from, 'central').length > 0);
  if (lanes.length > 0) return lanes;
  throw new InputError(`Base ${base} needs part ${part}, but no lanes lead to it from a central warehouse.`);
}

function removalsFrom(index: NetworkIndex, base: string, part: IndexedPart): (Lane | undefined)[] {
  if (!isInspected(part)) return [undefined];
  const lanes = index.lanesFrom(base);
  if (lanes.length === 0) {
    throw new InputError(
      `Part ${part.part} fails at base ${base}, but no lane leads from there to an inspection centre.`,
    );
  }
  const usable = lanes.filter(({ to }) => repairabilityAt(part, to) === 0 || centresFor(index, part, to).length > 0);
  if (usable.length > 0) return usable;
  if (part.capabilities.length === 0) {
    throw new InputError(
      `No centre can repair part ${part.part}. Give it a row in repairs.csv, or set its repairability to 0.`,
    );
  }
  const centres = part.capabilities.map(({ centre }) => centre).join(', ');
  const reachable = part.capabilities.some(({ centre }) => lanes.some(({ to }) => index.lane(to, centre)));
  throw new InputError(
    reachable
      ? `Repairing part ${part.part} uses components, but no lane brings them from a central warehouse to ${centres}.`
      : `Part ${part.part} is inspected at ${lanes.map(({ to }) => to).join(', ')}, but no lane leads from there to a centre that can repair it (${centres}).`,
  );
}

type Supply = Omit<BasePath, 'removal'>[];

function localsOf(index: NetworkIndex, deliveries: Lane[]): string[] {
  return [...new Set(deliveries.map(({ from }) => from))].filter((node) => index.node(node).kind === 'local');
}

function supplyOf(deliveries: Lane[], resupplies: Lane[]): Supply {
  return deliveries.map((delivery) => {
    const resupply = resupplies.find(({ to }) => to === delivery.from);
    return { delivery, resupply, central: (resupply ?? delivery).from };
  });
}

/** Undefined where there are more than `most`. */
function everySupply(index: NetworkIndex, deliveries: Lane[][], most: number): Supply[] | undefined {
  if (countOf(deliveries) > most) return undefined;
  const supplies: Supply[] = [];
  for (const chosen of combinations(deliveries)) {
    const resupplies = localsOf(index, chosen).map((local) => index.lanesInto(local, 'central'));
    if (supplies.length + countOf(resupplies) > most) return undefined;
    supplies.push(...combinations(resupplies).map((lanes) => supplyOf(chosen, lanes)));
  }
  return supplies;
}

/** Smallest sets first, after the full set; at most `most` of them. */
function subsetsOf(names: string[], most: number): string[][] {
  const subsets: string[][] = [[]];
  for (let at = 0; at < subsets.length && subsets.length < most; at++) {
    const later = names.slice(names.indexOf(subsets[at].at(-1) ?? '') + 1);
    subsets.push(...later.map((name) => [...subsets[at], name]));
  }
  return [names, ...subsets.slice(1, most)];
}

/** For each set of favoured central warehouses: every site draws on its nearest source, a favoured one if it can. */
function nearestSupplies(index: NetworkIndex, part: IndexedPart, deliveries: Lane[][], most: number): Supply[] {
  const burden = ({ cost, days }: Lane): number => cost * part.weight + days * part.shortageCostPerDay;
  const chosen = deliveries.map((lanes) => lanes.toSorted((a, b) => burden(a) - burden(b) || a.days - b.days)[0]);
  const resupplies = localsOf(index, chosen).map((local) => index.lanesInto(local, 'central').sort(byDays));
  const centrals = [...new Set(resupplies.flat().map(({ from }) => from))];
  const distinct = new Map<string, Lane[]>();
  for (const favoured of subsetsOf(centrals, most)) {
    const lanes = resupplies.map((all) => all.find(({ from }) => favoured.includes(from)) ?? all[0]);
    distinct.set(JSON.stringify(lanes.map(({ from }) => from)), lanes);
  }
  return [...distinct.values()].map((lanes) => supplyOf(chosen, lanes));
}

function byDays(a?: Lane, b?: Lane): number {
  return a && b ? a.days - b.days || a.cost - b.cost : 0;
}

/** Every base to its nearest inspection centre, and then all that can to one and the same. */
function nearestRemovals(removals: (Lane | undefined)[][]): (Lane | undefined)[][] {
  const sorted = removals.map((lanes) => lanes.toSorted(byDays));
  const distinct = new Map<string, (Lane | undefined)[]>();
  for (const favoured of [undefined, ...new Set(sorted.flat().map((lane) => lane?.to))]) {
    const lanes = sorted.map((all) => all.find((lane) => lane?.to === favoured) ?? all[0]);
    distinct.set(JSON.stringify(lanes.map((lane) => lane?.to)), lanes);
  }
  return [...distinct.values()];
}

/** Routings that treat a base alike have one object for its path, so that what follows from it is worked out once. */
function sharedPath(known: BasePath[], { delivery, resupply, central }: Supply[number], removal?: Lane): BasePath {
  const same = known.find(
    (path) => path.delivery === delivery && path.resupply === resupply && path.removal === removal,
  );
  return same ?? known[known.push({ delivery, resupply, central, removal }) - 1];
}

/** The routings to search for a part: all of them (`complete`) if there are at most `most`. */
export function routingsOf(
  index: NetworkIndex,
  part: IndexedPart,
  bases: string[],
  most: number,
): { routings: Routing[]; complete: boolean } {
  const deliveries = bases.map((base) => deliveriesTo(index, base, part.part));
  const removals = bases.map((base) => removalsFrom(index, base, part));
  const all = everySupply(index, deliveries, most / countOf(removals));
  const inspections = all ? combinations(removals) : nearestRemovals(removals);
  const supplies = all ?? nearestSupplies(index, part, deliveries, Math.ceil(most / inspections.length));
  const paths = bases.map((): BasePath[] => []);
  const routings = supplies.flatMap((supply) =>
    inspections.map((lanes) => supply.map((path, at) => sharedPath(paths[at], path, lanes[at]))),
  );
  return { routings, complete: all !== undefined };
}
