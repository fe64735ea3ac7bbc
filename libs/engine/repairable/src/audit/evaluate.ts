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
  type PartOutcome,
  type PlannedFlow,
  type RepairNetwork,
} from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import {
  type ComponentShelf,
  componentSource,
  drawSize,
  NO_WAIT,
  repairWait,
  type RepairWait,
} from '../component-wait';
import { cutHorizon, type Horizon } from '../horizon';
import { availability } from '../metric';
import { addTo, groupBy, NetworkIndex, sumOf } from '../network-index';
import { lateBackorders } from '../start-up';
import { laneTaken, SteadyState, type WarehouseState } from './pipelines';
import { type Sheet, sheetsOf } from './sheets';

export interface Evaluated {
  /** Its backorders and availability are those of the settled levels. Its costs include the start. */
  evaluation: NetworkEvaluation;
  levels: LevelOutlook[];
  /** The bases' backorders before first deliveries, as a mean over the horizon. */
  lateBackorders: number;
  parts: PartOutcome[];
}

const noCosts = (): NetworkCosts => Object.fromEntries(NETWORK_COST_TERMS.map((term) => [term, 0])) as NetworkCosts;

class Ledger {
  readonly parts: PartOutcome[] = [];
  lateBackorders = 0;
  readonly levels: LevelOutlook[] = [];
  readonly lanes = new Map<Lane, number>();
  /** By node, then by interval. */
  readonly bases = new Map<string, BaseOutlook[]>();
  readonly centres = new Map<string, CentreLoad[]>();
  /** By interval, component and central warehouse. */
  private readonly shelves = new Map<string, ComponentShelf>();
  /** Of the part being entered. */
  private costs = noCosts();
  private backorders = 0;

  constructor(
    private readonly index: NetworkIndex,
    private readonly options: NetworkOptions,
    private readonly horizon: Horizon,
  ) {
    const intervals = Array.from({ length: horizon.intervals }, (_, at) => at + 1);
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

  /** Components must be entered before the parts whose repairs wait for them. */
  enterPart(sheets: Sheet[], drawSizes: number[]): void {
    [this.costs, this.backorders] = [noCosts(), 0];
    sheets.forEach((sheet, at) => {
      for (const flow of sheet.flows) this.enterFlow(sheet, flow);
      this.enterStock(sheet, drawSizes[at]);
    });
    if (this.index.startsFromStock) this.enterStart(sheets);
    const { part, category } = sheets[0].part;
    const stockUnits = sumOf(sheets, ({ levels }) => sumOf(levels, ({ level }) => level)) / sheets.length;
    this.parts.push({ part, category, costs: this.costs, backorders: this.backorders / sheets.length, stockUnits });
  }

  private enterStart(sheets: Sheet[]): void {
    const { part, balance } = sheets[0];
    const isComponent = this.index.isComponent(part.part);
    const demand = sheets.map(({ flows }) =>
      sumOf(flows, ({ to, units }) => ((isComponent ? this.centres : this.bases).has(to) ? units : 0)),
    );
    const late = sum(lateBackorders(part, { demand, deliveryDays: balance?.replacementDays ?? 0 }, this.horizon));
    this.costs[isComponent ? 'repairShortage' : 'baseShortage'] += late * this.horizon.days * part.shortageCostPerDay;
    if (!isComponent) this.lateBackorders += late / sheets.length;
  }

  private waitAt({ part, interval }: Pick<Sheet, 'part' | 'interval'>, centre: string): RepairWait {
    const source = componentSource(this.index, part, centre);
    if (!source) return NO_WAIT;
    return repairWait(
      part.components.flatMap(({ component, quantity }) => {
        const shelf = this.shelves.get(JSON.stringify([interval, component, source.from]));
        return shelf ? [{ quantity, shelf }] : [];
      }),
    );
  }

  private enterFlow({ part, interval }: Sheet, flow: PlannedFlow): void {
    const { from, to, units } = flow;
    const lane = laneTaken(this.index, flow);
    this.costs.transport += units * part.weight * lane.cost;
    this.costs.inspection += units * (this.index.node(to).inspectionCost ?? 0);
    this.costs.purchase += units * (part.offers.find(({ supplier }) => supplier === from)?.price ?? 0);
    addTo(this.lanes, lane, units);
    const base = this.bases.get(to)?.[interval - 1];
    if (base) base.failures += units;
    const load = this.centres.get(to)?.[interval - 1];
    const repair = load && part.capabilities.find(({ centre }) => centre === to);
    if (!load || !repair || this.index.node(from).kind !== 'inspection') return;
    this.costs.repair += units * repair.cost;
    load.repairs += units;
    load.hours += units * repair.hours;
  }

  private enterStock({ part, interval, flows, levels, balance }: Sheet, size: number): void {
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
      days,
      replacementDays: balance?.replacementDays ?? 0,
      levels: new Map(levels.map(({ node, level }) => [node, level])),
      centrals: new Map(levels.map(({ node, suppliedFrom }) => [node, suppliedFrom])),
      model: this.options.model,
      drawSize: size,
      waitAt: (centre: string) => this.waitAt({ part, interval }, centre),
    };
    let stalled = 0;
    for (const { flows: passing, share } of this.turnsOf(flows)) {
      const state = new SteadyState(this.index, part, passing, { ...terms, days: days * share });
      for (const outlook of outlooks) {
        const warehouse = state.warehouse(outlook.node);
        addShare(outlook, warehouse, share);
        if (this.index.isComponent(part.part))
          this.shelves.set(JSON.stringify([interval, part.part, outlook.node]), warehouse);
        if (warehouse.loansPerDay === 0) continue;
        outlook.borrowed = (outlook.borrowed ?? 0) + warehouse.loansPerDay * days * share;
        this.costs.transport += warehouse.loansPerDay * days * share * warehouse.loanCost * part.weight;
      }
      if (part.components.length > 0) stalled += share * state.stalledUnits();
      for (const customer of state.customers()) {
        const backorders = share * state.backordersAt(customer);
        const base = this.bases.get(customer)?.[interval - 1];
        if (base) base.backorders += backorders;
        this.backorders += backorders;
        this.costs[base ? 'baseShortage' : 'repairShortage'] += backorders * days * part.shortageCostPerDay;
      }
    }
    const surplus = (balance?.closing ?? 0) - sumOf(levels, ({ level }) => level);
    this.costs.holding += (surplus + stalled + sumOf(outlooks, ({ onHand }) => onHand)) * part.unitCost * holdingShare;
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

function addShare(outlook: LevelOutlook, warehouse: WarehouseState, share: number): void {
  for (const field of ['demandPerDay', 'pipeline', 'onHand', 'backorders', 'fillRate'] as const) {
    outlook[field] += share * warehouse[field];
  }
  outlook.waitDays = outlook.demandPerDay > 0 ? outlook.backorders / outlook.demandPerDay : 0;
  if (warehouse.suppliedFrom !== undefined) outlook.suppliedFrom = warehouse.suppliedFrom;
}

/** For each component, by interval. */
function drawSizesOf(index: NetworkIndex, { repairs, intervals }: NetworkDecisions): Map<string, number[]> {
  const draws = repairs
    .filter(({ centre }) => index.node(centre).kind === 'in-house')
    .flatMap(({ part, interval, units }) =>
      index.part(part).components.map((usage) => ({ interval, repairs: units, ...usage })),
    );
  return new Map(
    [...groupBy(draws, ({ component }) => component)].map(([component, rows]) => [
      component,
      Array.from({ length: intervals }, (_, at) => drawSize(rows.filter(({ interval }) => interval === at + 1))),
    ]),
  );
}

/** What a plan costs and gives, from its flows, levels and closing stock alone. It shares no tables with the search. */
export function evaluatePlan(network: RepairNetwork, options: NetworkOptions, plan: NetworkDecisions): Evaluated {
  const index = new NetworkIndex(network);
  const horizon = cutHorizon(options, plan.intervals);
  const ledger = new Ledger(index, options, horizon);
  const [sheets, drawSizes] = [sheetsOf(index, plan), drawSizesOf(index, plan)];
  for (const components of [true, false]) {
    for (const [part, own] of sheets) {
      if (index.isComponent(part) === components) ledger.enterPart(own, drawSizes.get(part) ?? own.map(() => 1));
    }
  }
  const bases = [...ledger.bases.values()].flat();
  for (const base of bases) {
    base.waitDays = base.failures > 0 ? (base.backorders * horizon.days) / base.failures : 0;
    base.availability = availability(base.backorders, index.node(base.base).machines ?? 1);
  }
  const { parts } = ledger;
  const places = new Map([...sheets.keys()].map((part, at) => [part, at]));
  const levels = ledger.levels.sort((a, b) => (places.get(a.part) ?? 0) - (places.get(b.part) ?? 0));
  const costs = noCosts();
  for (const term of NETWORK_COST_TERMS) costs[term] = sumOf(parts, (part) => part.costs[term]);
  costs.planning = options.interval_cost * horizon.intervals;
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
  return { evaluation, levels, parts, lateBackorders: ledger.lateBackorders };
}
