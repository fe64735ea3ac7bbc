import {
  type BaseOutlook,
  type CentreLoad,
  type Lane,
  type LevelOutlook,
  NETWORK_COST_TERMS,
  type NetworkCosts,
  type NetworkDecisions,
  type NetworkEvaluation,
  type NetworkOptions,
  type PlannedFlow,
  type RepairNetwork,
} from '@sparewise/domain';
import { cutHorizon, type Horizon } from '../horizon';
import { availability } from '../metric';
import { addTo, groupBy, NetworkIndex, sumOf } from '../network-index';
import { laneTaken, SteadyState } from './pipelines';
import { type Sheet, sheetsOf } from './sheets';

export interface Evaluated {
  evaluation: NetworkEvaluation;
  levels: LevelOutlook[];
}

class Ledger {
  readonly costs = Object.fromEntries(NETWORK_COST_TERMS.map((term) => [term, 0])) as NetworkCosts;
  readonly levels: LevelOutlook[] = [];
  readonly lanes = new Map<Lane, number>();
  /** By node, then by interval. */
  readonly bases = new Map<string, BaseOutlook[]>();
  readonly centres = new Map<string, CentreLoad[]>();

  constructor(
    private readonly index: NetworkIndex,
    private readonly options: NetworkOptions,
    private readonly horizon: Horizon,
  ) {
    const intervals = Array.from({ length: horizon.intervals }, (_, at) => at + 1);
    this.costs.planning = options.interval_cost * horizon.intervals;
    for (const { node: base } of index.nodesOf('base')) {
      this.bases.set(
        base,
        intervals.map((interval) => ({ base, interval, failures: 0, backorders: 0, waitDays: 0, availability: 1 })),
      );
    }
    for (const { node: centre, hoursPerMonth } of index.nodesOf('in-house', 'contract')) {
      const hoursAvailable = hoursPerMonth === undefined ? undefined : hoursPerMonth * horizon.months;
      this.centres.set(
        centre,
        intervals.map((interval) => ({ centre, interval, repairs: 0, hours: 0, hoursAvailable })),
      );
    }
  }

  enterFlow({ part, interval }: Sheet, flow: PlannedFlow): void {
    const { from, to, units } = flow;
    const lane = laneTaken(this.index, flow);
    this.costs.transport += units * part.weight * lane.cost;
    this.costs.inspection += units * (this.index.node(to).inspectionCost ?? 0);
    this.costs.purchase += units * (part.offers.find(({ supplier }) => supplier === from)?.price ?? 0);
    addTo(this.lanes, lane, units);
    const base = this.bases.get(to)?.[interval - 1];
    if (base) base.failures += units;
    const [load, repair] = [
      this.centres.get(to)?.[interval - 1],
      part.capabilities.find(({ centre }) => centre === to),
    ];
    if (!load || !repair || this.index.node(from).kind !== 'inspection') return;
    this.costs.repair += units * repair.cost;
    load.repairs += units;
    load.hours += units * repair.hours;
  }

  enterStock({ part, interval, flows, levels, balance }: Sheet): void {
    const { days, holdingShare } = this.horizon;
    const outlooks = levels.map(({ node, level }): LevelOutlook => ({
      part: part.part,
      interval,
      node,
      level,
      demandPerDay: 0,
      pipeline: 0,
      onHand: 0,
      backorders: 0,
      waitDays: 0,
      fillRate: 0,
    }));
    const terms = {
      replacementDays: balance?.replacementDays ?? 0,
      levels: new Map(levels.map(({ node, level }) => [node, level])),
      model: this.options.model,
    };
    for (const { flows: passing, share } of this.turnsOf(flows)) {
      const state = new SteadyState(this.index, part, passing, { ...terms, days: days * share });
      for (const outlook of outlooks) addShare(outlook, state, share);
      for (const customer of state.customers()) {
        const backorders = share * state.backordersAt(customer);
        const base = this.bases.get(customer)?.[interval - 1];
        if (base) base.backorders += backorders;
        this.costs[base ? 'baseShortage' : 'repairShortage'] += backorders * days * part.shortageCostPerDay;
      }
    }
    const surplus = (balance?.closing ?? 0) - sumOf(levels, ({ level }) => level);
    this.costs.holding += (surplus + sumOf(outlooks, ({ onHand }) => onHand)) * part.unitCost * holdingShare;
    this.costs.stockChange +=
      ((balance?.opening ?? 0) - (balance?.closing ?? 0)) * this.index.worthOf(part) * this.options.closing_value;
    this.levels.push(...outlooks);
  }

  /** A turn lasts for the share of the interval that its deliveries make up. */
  private turnsOf(flows: PlannedFlow[]): { flows: PlannedFlow[]; share: number }[] {
    const turns = [
      ...groupBy(
        flows.filter(({ turn }) => turn > 0),
        ({ turn }) => turn,
      ).values(),
    ];
    if (turns.length <= 1) return [{ flows: turns[0] ?? [], share: 1 }];
    const delivered = (some: PlannedFlow[]): number => sumOf(some, ({ to, units }) => (this.bases.has(to) ? units : 0));
    return turns.map((turn) => ({ flows: turn, share: delivered(turn) / delivered(flows) }));
  }
}

function addShare(outlook: LevelOutlook, state: SteadyState, share: number): void {
  const warehouse = state.warehouse(outlook.node);
  for (const field of ['demandPerDay', 'pipeline', 'onHand', 'backorders', 'fillRate'] as const) {
    outlook[field] += share * warehouse[field];
  }
  outlook.waitDays = outlook.demandPerDay > 0 ? outlook.backorders / outlook.demandPerDay : 0;
  if (warehouse.suppliedFrom !== undefined) outlook.suppliedFrom = warehouse.suppliedFrom;
}

/** What a plan costs and gives, from its flows, levels and closing stock alone. It shares no tables with the search. */
export function evaluatePlan(network: RepairNetwork, options: NetworkOptions, plan: NetworkDecisions): Evaluated {
  const index = new NetworkIndex(network);
  const horizon = cutHorizon(options, plan.intervals);
  const ledger = new Ledger(index, options, horizon);
  for (const sheet of [...sheetsOf(index, plan).values()].flat()) {
    for (const flow of sheet.flows) ledger.enterFlow(sheet, flow);
    ledger.enterStock(sheet);
  }
  const bases = [...ledger.bases.values()].flat();
  for (const base of bases) {
    base.waitDays = base.failures > 0 ? (base.backorders * horizon.days) / base.failures : 0;
    base.availability = availability(base.backorders, index.node(base.base).machines ?? 1);
  }
  const { costs, levels } = ledger;
  const totalCost = sumOf(NETWORK_COST_TERMS, (term) => costs[term]);
  const backorders = sumOf(bases, (base) => base.backorders) / plan.intervals;
  const evaluation = {
    totalCost,
    spending: totalCost - costs.baseShortage - costs.stockChange,
    costs,
    availability: availability(backorders, index.machines()),
    backorders,
    stockUnits: sumOf(levels, ({ level }) => level) / plan.intervals,
    stockValue: sumOf(levels, ({ level, part }) => level * index.part(part).unitCost) / plan.intervals,
    bases,
    centres: [...ledger.centres.values()].flat(),
    lanes: [...ledger.lanes].map(([{ from, to }, units]) => ({ from, to, units })),
  };
  return { evaluation, levels };
}
