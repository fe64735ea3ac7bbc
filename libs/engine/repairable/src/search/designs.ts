import { sum } from '@sparewise/engine-statistics';
import type { RepairWait } from '../component-wait';
import { wholeUnits } from '../horizon';
import { addTo, type IndexedPart, sumOf } from '../network-index';
import { lateBackorders } from '../start-up';
import { TableCache } from './backorder-tables';
import type { BackorderTable } from './branch';
import { type Assignment, Circuits, type SteadyFlow, steadyFlow } from './circuit';
import type { Routing } from './routings';
import type { PartDemand, Scope } from './scope';
import { replacementTimes, Sourcing, sourcesOf } from './sourcing';
import type { Precision } from './stock-split';

/** One interval under one assignment of repairs. */
export interface Stage extends Pick<SteadyFlow, 'repairs' | 'unavoidable'> {
  /** The flows' cost, less the holding cost of the units that are not on a shelf. */
  cost: number;
  table: BackorderTable;
}

/** What stays the same for a part over the horizon: its routing, order of returns and delivery time. */
export interface Design {
  routing: Routing;
  /** The ways to assign its repairs, among which each interval picks. */
  assignments: Assignment[];
  sourcing: Sourcing;
  /** Each central warehouse's share of the purchases. */
  deliveries: Map<string, number>;
  /** Units owned at the end of each interval if none were bought, and the whole units in that. */
  unbought: number[];
  wholeUnbought: number[];
  /** The fewest units to have bought by the end of each interval, and the most that are ever of use. */
  leastBought: number[];
  mostUseful: number;
  /** By interval: the backorders before the first delivery. */
  late: number[];
  /** By interval, then by assignment. */
  stages: Stage[][];
}

/** One part's side of the problem. */
export interface PartModel {
  part: IndexedPart;
  demand: PartDemand;
  precision: Precision;
  /** Cost of one unit held, and of one waited for, through an interval. */
  holding: number;
  shortage: number;
  /** What a unit owned at the end is still worth. */
  closingWorth: number;
  /** How long its repairs wait for components that are out of stock, by interval and then by capability. */
  waits?: RepairWait[][];
  designs: Design[];
  /** Whether time ran out before every routing had its designs. */
  cutShort: boolean;
}

/** Backorders that cost less than this share of holding a unit are not worth one. */
const WORTHLESS = 0.01;
/** Tables are not followed below this, where their recurrence loses its digits. */
const FINEST = 1e-8;

export function emptyModel(scope: Scope, part: IndexedPart, demand: PartDemand, negligible: number): PartModel {
  const holding = part.unitCost * scope.horizon.holdingShare;
  const shortage = part.shortageCostPerDay * scope.horizon.days;
  const worthless = shortage === 0 ? 1 : (WORTHLESS * holding) / (holding + shortage);
  const precision = { model: scope.options.model, negligible: Math.max(FINEST, Math.min(negligible, worthless)) };
  const closingWorth = scope.options.closing_value * scope.index.worthOf(part);
  return { part, demand, precision, holding, shortage, closingWorth, waits: undefined, designs: [], cutShort: false };
}

/** Purchases go where units are used up, or where nothing is, where they fail. */
function deliveryShares({ units }: PartDemand, circuits: Assignment): Map<string, number> {
  const failures = circuits.map((_, base) => sumOf(units, (row) => row[base]));
  const scrap = circuits.map(({ repairability }, base) => failures[base] * (1 - repairability));
  const weights = scrap.some((amount) => amount > 0) ? scrap : failures;
  const total = sumOf(weights, (weight) => weight);
  const shares = new Map<string, number>();
  circuits.forEach(({ path }, base) => weights[base] > 0 && addTo(shares, path.central, weights[base] / total));
  return shares;
}

export function consumedIn(failures: number[], circuits: Assignment): number {
  return circuits.reduce((total, { repairability }, base) => total + failures[base] * (1 - repairability), 0);
}

export function flowOf(scope: Scope, model: PartModel, design: Design, circuits: Assignment, at: number): SteadyFlow {
  const { replacementDays } = design.sourcing;
  return steadyFlow(scope.index, model.part, circuits, {
    failures: model.demand.units[at],
    days: scope.horizon.days,
    replacementDays,
    waits: model.waits?.[at],
    drawSize: model.demand.drawSizes?.[at],
  });
}

/** Cutting equal months into intervals leaves differences of a few last digits. */
const SAME_RATE = 1e-13;

function sameRates(a: number[], b: number[]): boolean {
  return a.every((units, site) => Math.abs(units - b[site]) <= units * SAME_RATE);
}

/** Whether an interval's stages are those of the one before. */
function repeats({ demand: { units, drawSizes }, waits }: PartModel, at: number): boolean {
  const termsOf = (interval: number): number[] => [
    ...units[interval],
    drawSizes?.[interval] ?? 1,
    ...(waits?.[interval].flatMap(({ days, spread }) => [days, spread]) ?? []),
  ];
  return at > 0 && sameRates(termsOf(at), termsOf(at - 1));
}

/** Gives a function that adds a routing's designs to the model. */
export function designer(scope: Scope, model: PartModel): (routing: Routing) => void {
  const { part, demand } = model;
  const tables = new TableCache(model.precision);
  const circuits = new Circuits(scope.index, part);
  const sourcings = new Map<string, Sourcing[]>();
  const sourcingsFor = (deliveries: Map<string, number>): Sourcing[] => {
    const sources = sourcesOf(scope.index, part, deliveries, scope.horizon);
    const key = JSON.stringify(sources.map(({ offer, landedCost, days }) => [offer.supplier, landedCost, days]));
    const known =
      sourcings.get(key) ??
      replacementTimes(part, sources).map((days) => new Sourcing(scope.highs, sources, days, part.maxDefectRate));
    sourcings.set(key, known);
    // A delivery time that no purchase could keep to is no basis for levels.
    const possible = known.filter((sourcing) => sourcing.canBuy());
    return possible.length > 0 ? possible : known;
  };
  const repeated = demand.units.map((_, at) => repeats(model, at));
  const lateByDays = new Map<number, number[]>();
  const lateUnder = ({ replacementDays }: Sourcing): number[] => {
    const terms = { demand: demand.units.map(sum), deliveryDays: scope.index.startsFromStock ? replacementDays : 0 };
    const late = lateByDays.get(replacementDays) ?? lateBackorders(part, terms, scope.horizon);
    lateByDays.set(replacementDays, late);
    return late;
  };
  const addStages = (design: Design, interval: number): void => {
    const stageOf = (assignment: Assignment): Stage => {
      const { cost, repairs, unavoidable, inPipelines, branches } = flowOf(scope, model, design, assignment, interval);
      return { cost: cost - model.holding * inPipelines, repairs, unavoidable, table: tables.tableOf(branches) };
    };
    const stages = repeated[interval] ? design.stages[interval - 1] : design.assignments.map(stageOf);
    design.stages.push(stages);
    for (const { table } of stages)
      design.mostUseful = Math.max(design.mostUseful, table.length - 1 - design.wholeUnbought[interval]);
  };
  return (routing) => {
    for (const assignments of circuits.assignmentsOf(routing)) {
      const deliveries = deliveryShares(demand, assignments[0]);
      let owned = part.openingStock;
      const unbought = demand.units.map((failures) => (owned -= consumedIn(failures, assignments[0])));
      const wholeUnbought = unbought.map(wholeUnits);
      const leastBought = wholeUnbought.map((whole) => (whole < 0 ? -whole : 0));
      for (const sourcing of sourcingsFor(deliveries)) {
        const late = lateUnder(sourcing);
        const design: Design = {
          routing,
          assignments,
          sourcing,
          deliveries,
          unbought,
          wholeUnbought,
          leastBought,
          mostUseful: 0,
          late,
          stages: [],
        };
        for (let interval = 0; interval < repeated.length; interval++) addStages(design, interval);
        model.designs.push(design);
      }
    }
  };
}
