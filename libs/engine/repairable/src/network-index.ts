import type {
  ComponentUsage,
  Lane,
  NetworkNode,
  NetworkPart,
  NodeKind,
  OpeningStock,
  RepairCapability,
  RepairNetwork,
  SupplierOffer,
} from '@sparewise/domain';

/** A part with all the rows that name it. */
export interface IndexedPart extends NetworkPart {
  offers: SupplierOffer[];
  capabilities: RepairCapability[];
  components: ComponentUsage[];
  opening: OpeningStock[];
  openingStock: number;
  yields: Map<string, number>;
}

/** Collects the items under their keys, in their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** Every field is named, so that all parts have one shape, which keeps the code that reads them fast. */
function withoutRows(part: NetworkPart): IndexedPart {
  const { description, category, unitCost, shortageCostPerDay, repairability, weight, maxDefectRate, maxDeliveryDays } =
    part;
  return {
    part: part.part,
    description,
    category,
    unitCost,
    shortageCostPerDay,
    repairability,
    weight,
    maxDefectRate,
    maxDeliveryDays,
    offers: [],
    capabilities: [],
    components: [],
    opening: [],
    openingStock: 0,
    yields: new Map(),
  };
}

/** Looks up a network's rows by name. */
export class NetworkIndex {
  readonly parts = new Map<string, IndexedPart>();
  /** Whether the plan starts from a count of stock, and so has to wait for its first deliveries. */
  readonly startsFromStock: boolean;
  /** Whether any lane joins two local warehouses. */
  readonly lends: boolean;
  private readonly components: Set<string>;
  private readonly nodes: Map<string, NetworkNode>;
  private readonly kinds: Map<NodeKind, NetworkNode[]>;
  private readonly lanes = new Map<string, Map<string, Lane>>();
  private readonly arrivals: Map<string, Lane[]>;
  private readonly componentLanes = new Map<string, Lane | undefined>();

  constructor(network: RepairNetwork) {
    this.components = new Set(network.usage.map(({ component }) => component));
    this.nodes = new Map(network.nodes.map((node) => [node.node, node]));
    this.kinds = groupBy(network.nodes, ({ kind }) => kind);
    this.arrivals = groupBy(network.lanes, ({ to }) => to);
    for (const [from, lanes] of groupBy(network.lanes, (lane) => lane.from)) {
      this.lanes.set(from, new Map(lanes.map((lane) => [lane.to, lane])));
    }
    // A supplier without any lanes delivers to every central warehouse, at its price and in its delivery time.
    for (const { node: from } of this.nodesOf('supplier').filter(({ node }) => !this.lanes.has(node))) {
      this.lanes.set(
        from,
        new Map(this.nodesOf('central').map(({ node: to }) => [to, { from, to, days: 0, cost: 0 }])),
      );
    }
    for (const part of network.parts) this.parts.set(part.part, withoutRows(part));
    for (const row of network.offers) this.part(row.part).offers.push(row);
    for (const row of network.capabilities) this.part(row.part).capabilities.push(row);
    for (const row of network.usage) this.part(row.part).components.push(row);
    for (const row of network.stock) {
      this.part(row.part).opening.push(row);
      this.part(row.part).openingStock += row.quantity;
    }
    for (const { node } of this.nodesOf('in-house'))
      this.componentLanes.set(
        node,
        this.lanesInto(node, 'central').sort((a, b) => a.days - b.days || a.cost - b.cost)[0],
      );
    this.startsFromStock = network.stock.length > 0;
    this.lends = this.nodesOf('local').some(({ node }) => this.lanesInto(node, 'local').length > 0);
    for (const row of network.yields) this.part(row.part).yields.set(row.inspection, row.repairability);
  }

  part(name: string): IndexedPart {
    return this.parts.get(name) ?? missing(`part ${name}`);
  }

  node(name: string): NetworkNode {
    return this.nodes.get(name) ?? missing(`node ${name}`);
  }

  nodesOf(...kinds: NodeKind[]): NetworkNode[] {
    return kinds.flatMap((kind) => this.kinds.get(kind) ?? []);
  }

  lane(from: string, to: string): Lane | undefined {
    return this.lanes.get(from)?.get(to);
  }

  lanesFrom(node: string): Lane[] {
    return [...(this.lanes.get(node)?.values() ?? [])];
  }

  lanesInto(node: string, ...fromKinds: NodeKind[]): Lane[] {
    return (this.arrivals.get(node) ?? []).filter(({ from }) => fromKinds.includes(this.node(from).kind));
  }

  /** The lane by which an in-house centre draws its components: the quickest, and of those the cheapest. */
  componentLane(centre: string): Lane | undefined {
    return this.componentLanes.get(centre);
  }

  isComponent(part: string): boolean {
    return this.components.has(part);
  }

  /** What one owned unit is worth in full: no more than it can be bought for. Components count for nothing. */
  worthOf({ part, unitCost, offers }: IndexedPart): number {
    return this.components.has(part) ? 0 : Math.min(unitCost, ...offers.map(({ price }) => price));
  }

  machines(): number {
    return sumOf(this.nodesOf('base'), ({ machines = 1 }) => machines);
  }
}

function missing(what: string): never {
  throw new Error(`The network has no ${what}`);
}

export function repairabilityAt(part: IndexedPart, inspection: string): number {
  return part.yields.get(inspection) ?? part.repairability;
}

/** A part that no inspection could save is scrapped where it fails. */
export function isInspected(part: IndexedPart): boolean {
  return part.repairability > 0 || [...part.yields.values()].some((share) => share > 0);
}
