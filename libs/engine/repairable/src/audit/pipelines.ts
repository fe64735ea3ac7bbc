import type { Lane, NodeKind, PlannedFlow } from '@sparewise/domain';
import { componentRoadDays, drawnOutlook, type RepairWait } from '../component-wait';
import { lendAmong, lendersOf } from '../lateral';
import {
  type Pipeline,
  pipelineBelow,
  type PipelineModel,
  poissonPipeline,
  type StockOutlook,
  stockOutlook,
} from '../metric';
import { groupBy, type IndexedPart, type NetworkIndex, sumOf } from '../network-index';

export interface WarehouseState extends StockOutlook {
  demandPerDay: number;
  pipeline: number;
  suppliedFrom?: string;
  loansPerDay: number;
  /** For one unit of weight. */
  loanCost: number;
}

type StateAlone = WarehouseState & Pipeline;

export interface TurnTerms {
  /** How long these flows take to pass. */
  days: number;
  replacementDays: number;
  levels: Map<string, number>;
  model: PipelineModel;
  drawSize: number;
  /** The central warehouse behind each local one. */
  centrals: Map<string, string | undefined>;
  /** How long the part's repairs at a centre wait for components that are out of stock. */
  waitAt(centre: string): RepairWait;
}

const unitsOf = (flows: PlannedFlow[]): number => flows.reduce((total, { units }) => total + units, 0);

/** The steady state of one part under one set of flows and levels, read from those alone. */
export class SteadyState {
  private readonly into: Map<string, PlannedFlow[]>;
  private readonly outOf: Map<string, PlannedFlow[]>;
  private readonly warehouses = new Map<string, StateAlone>();

  constructor(
    private readonly index: NetworkIndex,
    private readonly part: IndexedPart,
    flows: PlannedFlow[],
    private readonly terms: TurnTerms,
  ) {
    this.into = groupBy(flows, ({ to }) => to);
    this.outOf = groupBy(flows, ({ from }) => from);
  }

  /** The bases and repair centres that draw the part. */
  customers(): string[] {
    return [...this.into.keys()].filter(
      (node) =>
        this.kindOf(node) === 'base' || (this.kindOf(node) === 'in-house' && this.arrivals(node, 'central').length > 0),
    );
  }

  /** With what it borrows from the other local warehouses of its central. */
  warehouse(node: string): WarehouseState {
    const own = this.alone(node);
    if (!this.index.lends || this.kindOf(node) !== 'local') return own;
    const names = [...this.outOf.keys()].filter(
      (other) => this.kindOf(other) === 'local' && this.centralOf(other) === this.centralOf(node),
    );
    if (!names.includes(node)) return own;
    const locals = names.map((name) => {
      const state = this.alone(name);
      const [level, lenders] = [this.terms.levels.get(name) ?? 0, lendersOf(this.index, name, names)];
      const { mean, variance, backorders } = state;
      return { level, mean, variance, backorders, shortPerDay: state.demandPerDay * (1 - state.fillRate), lenders };
    });
    const at = names.indexOf(node);
    const lent = lendAmong(locals, (level, pipeline) => stockOutlook(level, pipeline).backorders)[at];
    const onHand = own.onHand - own.backorders + lent.backorders;
    return { ...own, ...lent, onHand, loanCost: locals[at].lenders?.cost ?? 0 };
  }

  /** The failed units that wait for a component on their way back to a warehouse. */
  stalledUnits(): number {
    const returns = [...this.into.values()].flat().filter(({ to }) => this.kindOf(to) !== 'base');
    return sumOf(returns, (flow) => (flow.units / this.terms.days) * (this.waitOn(flow)?.days ?? 0));
  }

  private waitOn({ from }: PlannedFlow): RepairWait | undefined {
    return this.kindOf(from) === 'in-house' ? this.terms.waitAt(from) : undefined;
  }

  /** A local warehouse that repairs alone refill has no flow from its central. */
  private centralOf(local: string): string | undefined {
    return this.arrivals(local, 'central').at(0)?.from ?? this.terms.centrals.get(local);
  }

  private alone(node: string): StateAlone {
    const state = this.warehouses.get(node) ?? this.stateOf(node);
    this.warehouses.set(node, state);
    return state;
  }

  /** A base also waits while a unit is on the road. For a repair that time counts in the repaired part's pipeline. */
  backordersAt(customer: string): number {
    return sumOf(this.into.get(customer) ?? [], (flow) => {
      const onRoad = this.kindOf(customer) === 'base' ? this.unitsUnderWay(flow) : 0;
      const stocked = this.kindOf(flow.from) === 'central' || this.kindOf(flow.from) === 'local';
      return onRoad + (stocked ? this.shareOf(flow) * this.warehouse(flow.from).backorders : 0);
    });
  }

  private stateOf(node: string): StateAlone {
    const arrivals = this.into.get(node) ?? [];
    const demand = unitsOf(this.outOf.get(node) ?? []);
    const replaced = this.kindOf(node) === 'central' ? Math.max(0, demand - unitsOf(arrivals)) : 0;
    const onOrder = replaced > 0 ? (replaced / this.terms.days) * (this.daysToScrap() + this.terms.replacementDays) : 0;
    const pipeline = poissonPipeline(onOrder + sumOf(arrivals, (flow) => this.unitsUnderWay(flow)));
    const spread = sumOf(arrivals, (flow) => (flow.units / this.terms.days) * (this.waitOn(flow)?.spread ?? 0));
    if (this.terms.model !== 'metric') pipeline.variance += spread * spread;
    const resupplies = this.arrivals(node, 'central');
    for (const flow of resupplies) {
      const waiting = pipelineBelow(
        this.warehouse(flow.from),
        { share: this.shareOf(flow), ownUnits: 0 },
        this.terms.model,
      );
      pipeline.mean += waiting.mean;
      pipeline.variance += waiting.variance;
    }
    const { onHand, backorders, backorderVariance, fillRate } = drawnOutlook(
      this.terms.levels.get(node) ?? 0,
      pipeline,
      this.terms.drawSize,
    );
    return {
      onHand,
      backorders,
      backorderVariance,
      fillRate,
      mean: pipeline.mean,
      variance: pipeline.variance,
      demandPerDay: demand / this.terms.days,
      pipeline: pipeline.mean,
      suppliedFrom: this.centralOf(node),
      loansPerDay: 0,
      loanCost: 0,
    };
  }

  /** Little's law. A repaired unit has been under way since it failed. */
  private unitsUnderWay(flow: PlannedFlow): number {
    const repair = this.part.capabilities.find(({ centre }) => centre === flow.from);
    const before = repair
      ? repair.days +
        componentRoadDays(this.index, this.part, flow.from) +
        (this.waitOn(flow)?.days ?? 0) +
        this.meanDays(this.arrivals(flow.from, 'inspection'), ({ from }) => this.daysToVerdict(from))
      : 0;
    return (flow.units / this.terms.days) * (before + this.laneOf(flow).days);
  }

  private daysToVerdict(inspection: string): number {
    return (
      (this.index.node(inspection).inspectionDays ?? 0) + this.meanDays(this.arrivals(inspection, 'base'), () => 0)
    );
  }

  private daysToScrap(): number {
    const inspections = [...this.into.keys()].filter((node) => this.kindOf(node) === 'inspection');
    const scrapAt = (node: string): number =>
      Math.max(0, unitsOf(this.arrivals(node, 'base')) - unitsOf(this.outOf.get(node) ?? []));
    const scrapped = sumOf(inspections, scrapAt);
    return scrapped > 0 ? sumOf(inspections, (node) => scrapAt(node) * this.daysToVerdict(node)) / scrapped : 0;
  }

  private meanDays(flows: PlannedFlow[], daysBefore: (flow: PlannedFlow) => number): number {
    return sumOf(flows, (flow) => flow.units * (daysBefore(flow) + this.laneOf(flow).days)) / (unitsOf(flows) || 1);
  }

  private shareOf({ from, units }: PlannedFlow): number {
    return units / (unitsOf(this.outOf.get(from) ?? []) || 1);
  }

  private arrivals(node: string, kind: NodeKind): PlannedFlow[] {
    return (this.into.get(node) ?? []).filter(({ from }) => this.kindOf(from) === kind);
  }

  private kindOf(node: string): NodeKind {
    return this.index.node(node).kind;
  }

  private laneOf(flow: PlannedFlow): Lane {
    return laneTaken(this.index, flow);
  }
}

export function laneTaken(index: NetworkIndex, flow: PlannedFlow): Lane {
  const lane = index.lane(flow.from, flow.to);
  if (!lane) throw new Error(`The plan uses a lane from ${flow.from} to ${flow.to} that the network does not have`);
  return lane;
}
