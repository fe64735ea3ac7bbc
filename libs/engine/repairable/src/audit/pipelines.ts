import type { Lane, NodeKind, PlannedFlow } from '@sparewise/domain';
import { pipelineBelow, type PipelineModel, poissonPipeline, type StockOutlook, stockOutlook } from '../metric';
import { groupBy, type IndexedPart, type NetworkIndex, sumOf } from '../network-index';

export interface WarehouseState extends StockOutlook {
  demandPerDay: number;
  pipeline: number;
  suppliedFrom?: string;
}

export interface TurnTerms {
  /** How long these flows take to pass. */
  days: number;
  replacementDays: number;
  levels: Map<string, number>;
  model: PipelineModel;
}

const unitsOf = (flows: PlannedFlow[]): number => sumOf(flows, ({ units }) => units);

/** The steady state of one part under one set of flows and levels, read from those alone. */
export class SteadyState {
  private readonly into: Map<string, PlannedFlow[]>;
  private readonly outOf: Map<string, PlannedFlow[]>;
  private readonly warehouses = new Map<string, WarehouseState>();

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

  warehouse(node: string): WarehouseState {
    const state = this.warehouses.get(node) ?? this.stateOf(node);
    this.warehouses.set(node, state);
    return state;
  }

  /** A base also waits while a unit is on the road. A repair does not: its components travel ahead. */
  backordersAt(customer: string): number {
    return sumOf(this.into.get(customer) ?? [], (flow) => {
      const onRoad = this.kindOf(customer) === 'base' ? this.unitsUnderWay(flow) : 0;
      const stocked = this.kindOf(flow.from) === 'central' || this.kindOf(flow.from) === 'local';
      return onRoad + (stocked ? this.shareOf(flow) * this.warehouse(flow.from).backorders : 0);
    });
  }

  private stateOf(node: string): WarehouseState {
    const arrivals = this.into.get(node) ?? [];
    const demand = unitsOf(this.outOf.get(node) ?? []);
    const replaced = this.kindOf(node) === 'central' ? Math.max(0, demand - unitsOf(arrivals)) : 0;
    const onOrder = replaced > 0 ? (replaced / this.terms.days) * (this.daysToScrap() + this.terms.replacementDays) : 0;
    const pipeline = poissonPipeline(onOrder + sumOf(arrivals, (flow) => this.unitsUnderWay(flow)));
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
    const { onHand, backorders, backorderVariance, fillRate } = stockOutlook(
      this.terms.levels.get(node) ?? 0,
      pipeline,
    );
    const [demandPerDay, suppliedFrom] = [demand / this.terms.days, resupplies.at(0)?.from];
    return { onHand, backorders, backorderVariance, fillRate, demandPerDay, pipeline: pipeline.mean, suppliedFrom };
  }

  /** Little's law. A repaired unit has been under way since it failed. */
  private unitsUnderWay(flow: PlannedFlow): number {
    const repair = this.part.capabilities.find(({ centre }) => centre === flow.from);
    const before = repair
      ? repair.days + this.meanDays(this.arrivals(flow.from, 'inspection'), ({ from }) => this.daysToVerdict(from))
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
