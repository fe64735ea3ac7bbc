import type { Lane } from '@sparewise/domain';
import { componentRoadDays, type RepairWait } from '../component-wait';
import { lendersOf } from '../lateral';
import { type IndexedPart, type NetworkIndex, repairabilityAt } from '../network-index';
import type { Branch, Twig } from './branch';
import { type BasePath, centresFor, combinations, type Routing } from './routings';

/** Where a repaired unit goes back to, in order of preference: the first to which the centre has a lane. */
const RETURN_ORDERS = [
  ['central', 'local', 'base'],
  ['local', 'central', 'base'],
  ['base', 'local', 'central'],
] as const;
type ReturnOrder = (typeof RETURN_ORDERS)[number];
type Tier = ReturnOrder[number];

interface RepairTrip {
  /** An index into the part's capabilities. */
  capability: number;
  toCentre: Lane;
  back: Lane;
  tier: Tier;
  /** At the centre: the repair, and its components' way there. */
  days: number;
}

/** The round trip of a unit that fails at one base. */
export interface Circuit {
  path: BasePath;
  repairability: number;
  /** From the failure to inspection's verdict. */
  verdictDays: number;
  /** Inspection, repair and transport, for one failure. */
  cost: number;
  repair?: RepairTrip;
}

/** A circuit for each base: one way to assign a part's repairs under a routing. */
export type Assignment = Circuit[];

/** Each lane of a circuit, with the share of the base's failures that takes it. */
export function lanesOf({ path, repairability, repair }: Circuit): { lane: Lane | undefined; share: number }[] {
  const tier = repair?.tier ?? 'central';
  return [
    { lane: path.removal, share: 1 },
    { lane: repair?.toCentre, share: repairability },
    { lane: repair?.back, share: repairability },
    { lane: path.resupply, share: tier === 'central' ? 1 : 1 - repairability },
    { lane: path.delivery, share: tier === 'base' ? 1 - repairability : 1 },
  ];
}

function circuitOf(index: NetworkIndex, part: IndexedPart, path: BasePath, repair?: RepairTrip): Circuit {
  const inspection = path.removal && index.node(path.removal.to);
  const repairability = inspection ? repairabilityAt(part, inspection.node) : 0;
  const verdictDays = (path.removal?.days ?? 0) + (inspection?.inspectionDays ?? 0);
  const repairCost = repair ? repairability * part.capabilities[repair.capability].cost : 0;
  const circuit = { path, repairability, verdictDays, cost: (inspection?.inspectionCost ?? 0) + repairCost, repair };
  for (const { lane, share } of lanesOf(circuit)) circuit.cost += (lane?.cost ?? 0) * part.weight * share;
  return circuit;
}

/** A path's circuits: with no repair, and by capability for each tier to which that centre has a lane. */
interface PathCircuits {
  scrapping: Circuit;
  repairing: Record<Tier, Circuit | undefined>[];
}

/** One part's circuits. Its routings have most paths in common, and so share these. */
export class Circuits {
  private readonly known = new Map<BasePath, PathCircuits>();

  constructor(
    private readonly index: NetworkIndex,
    private readonly part: IndexedPart,
  ) {}

  /** For each distinct order of returns, every way to give each inspection centre's repairable units to one centre. */
  assignmentsOf(routing: Routing): Assignment[][] {
    const { index, part } = this;
    const inspections = [...new Set(routing.map(({ removal }) => removal?.to))]
      .filter((inspection) => inspection !== undefined)
      .filter((inspection) => repairabilityAt(part, inspection) > 0);
    const picks = combinations(inspections.map((inspection) => centresFor(index, part, inspection)));
    const places = routing.map(({ removal }) => (removal ? inspections.indexOf(removal.to) : -1));
    const paths = routing.map((path) => this.circuitsOf(path));
    const assign = (pick: number[], order: ReturnOrder): (Circuit | undefined)[] =>
      paths.map(({ scrapping, repairing }, base) => {
        if (places[base] < 0) return scrapping;
        const byTier = repairing[pick[places[base]]];
        return byTier[order[0]] ?? byTier[order[1]] ?? byTier[order[2]];
      });
    const menus: Assignment[][] = [];
    for (const order of RETURN_ORDERS) {
      const menu = picks
        .map((pick) => assign(pick, order))
        .filter((one): one is Assignment => !one.includes(undefined));
      const repeats = (other: Assignment[]): boolean =>
        other.every((circuits, at) => circuits.every((circuit, base) => circuit === menu[at][base]));
      if (menu.length > 0 && !menus.some(repeats)) menus.push(menu);
    }
    return menus;
  }

  private circuitsOf(path: BasePath): PathCircuits {
    const { index, part } = this;
    const known = this.known.get(path);
    if (known) return known;
    const repairing = part.capabilities.map(({ centre, days: repairDays }, capability) => {
      const toCentre = path.removal && index.lane(path.removal.to, centre);
      const days = repairDays + componentRoadDays(index, part, centre);
      const via = (tier: Tier, to?: string): Circuit | undefined => {
        const back = to === undefined ? undefined : index.lane(centre, to);
        return toCentre && back && circuitOf(index, part, path, { capability, toCentre, back, tier, days });
      };
      return {
        central: via('central', path.central),
        local: via('local', path.resupply?.to),
        base: via('base', path.delivery.to),
      };
    });
    const circuits = { scrapping: circuitOf(index, part, path), repairing };
    this.known.set(path, circuits);
    return circuits;
  }
}

/** What an assignment comes to over one interval, before any stock is placed. */
export interface SteadyFlow {
  cost: number;
  /** Repairs by capability. */
  repairs: number[];
  /** Units that bases wait for whatever the stock, as they are on the road or in repair. */
  unavoidable: number;
  /** Units on their way to warehouses. Those that wait for a component are held like stock, and do not count. */
  inPipelines: number;
  branches: Branch[];
}

export interface FlowTerms {
  /** By base, over so many days. */
  failures: number[];
  days: number;
  replacementDays: number;
  /** By capability. */
  waits?: RepairWait[];
  drawSize?: number;
}

interface Draws {
  units: number;
  direct: number;
}

/**
 * Pipelines by Little's law: units a day times the days that each takes. The days to reach a centre, or to be found
 * beyond repair, are weighted by flow (Babaveisi et al. 2023, Eq. 3-12).
 */
export function steadyFlow(
  index: NetworkIndex,
  part: IndexedPart,
  circuits: Assignment,
  { failures, days, replacementDays, waits, drawSize = 1 }: FlowTerms,
): SteadyFlow {
  const repairs = new Array<number>(part.capabilities.length).fill(0);
  const arrivalDays = new Array<number>(part.capabilities.length).fill(0);
  let cost = 0;
  let scrapped = 0;
  let scrapDays = 0;
  for (let base = 0; base < circuits.length; base++) {
    const circuit = circuits[base];
    const saved = failures[base] * circuit.repairability;
    cost += failures[base] * circuit.cost;
    scrapped += failures[base] - saved;
    scrapDays += (failures[base] - saved) * circuit.verdictDays;
    if (!circuit.repair) continue;
    repairs[circuit.repair.capability] += saved;
    arrivalDays[circuit.repair.capability] += saved * (circuit.verdictDays + circuit.repair.toCentre.days);
  }
  const buyDays = replacementDays + (scrapped > 0 ? scrapDays / scrapped : 0);
  const branches: Branch[] = [];
  const draws: Draws[] = [];
  let unavoidable = 0;
  let inPipelines = 0;
  for (let base = 0; base < circuits.length; base++) {
    const { path, repairability, repair } = circuits[base];
    const rate = failures[base] / days;
    if (rate === 0) continue;
    const at = placeOf(branches, path.central, drawSize);
    if (at === draws.length) draws.push({ units: 0, direct: 0 });
    const capability = repair?.capability ?? 0;
    const tier = repair?.tier ?? 'central';
    const tripDays = repair ? arrivalDays[capability] / repairs[capability] + repair.days + repair.back.days : 0;
    const wait = repair && waits?.[capability];
    const stalled = wait ? rate * repairability * wait.days : 0;
    const spread = wait ? rate * repairability * wait.spread : 0;
    const inRepair = rate * repairability * tripDays + stalled;
    const drawn = tier === 'central' ? rate : rate * (1 - repairability);
    const centralUnits = rate * (1 - repairability) * buyDays + (tier === 'central' ? inRepair : 0);
    const ownUnits = drawn * (path.resupply?.days ?? 0) + (tier === 'local' ? inRepair : 0);
    unavoidable += tier === 'base' ? inRepair + drawn * path.delivery.days : rate * path.delivery.days;
    inPipelines += centralUnits + ownUnits - (tier === 'base' ? 0 : stalled);
    if (tier === 'central') branches[at].centralSpread += spread;
    branches[at].centralUnits += centralUnits;
    draws[at].units += drawn;
    if (!path.resupply) {
      draws[at].direct += drawn;
      continue;
    }
    const twig = twigOf(branches[at], path.resupply.to);
    twig.share += drawn;
    twig.demandPerDay += tier === 'base' ? drawn : rate;
    twig.ownUnits += ownUnits;
    if (tier === 'local') twig.ownSpread += spread;
  }
  branches.forEach((branch, at) => {
    const units = draws[at].units || 1;
    branch.directShare = draws[at].direct / units;
    for (const local of branch.locals) local.share /= units;
    if (!index.lends) return;
    const names = branch.locals.map(({ local }) => local);
    for (const twig of branch.locals) twig.lenders = lendersOf(index, twig.local, names);
  });
  return { cost, repairs, unavoidable, inPipelines, branches };
}

function placeOf(branches: Branch[], central: string, drawSize: number): number {
  for (let at = 0; at < branches.length; at++) if (branches[at].central === central) return at;
  return branches.push({ central, centralUnits: 0, centralSpread: 0, drawSize, directShare: 0, locals: [] }) - 1;
}

function twigOf({ locals }: Branch, local: string): Twig {
  for (const twig of locals) if (twig.local === local) return twig;
  locals.push({ local, share: 0, demandPerDay: 0, ownUnits: 0, ownSpread: 0, lenders: undefined });
  return locals[locals.length - 1];
}
