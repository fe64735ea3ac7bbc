import {
  type ComponentUsage,
  type NetworkDecisions,
  type NetworkNode,
  type OpeningStock,
  type PlannedFlow,
  type RepairCapability,
  type RepairNetwork,
} from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';

/** The way of a unit that fails at a base, as one turn of the plan has it. */
export interface Route {
  base: string;
  interval: number;
  failures: number;
  /** The warehouse that serves the base. Absent where every unit comes back to it from repair. */
  servedBy?: string;
  deliveryDays: number;
  verdictDays: number;
  repairability: number;
  repair?: Pick<RepairCapability, 'centre' | 'hours' | 'days'> & {
    daysThere: number;
    backTo: string;
    daysBack: number;
    /** For an in-house centre: where it draws components. */
    store?: { central: string; days: number };
  };
}

/** All that the tables and the plan say of one part. Intervals count from 0. */
export interface PartScript {
  part: string;
  routes: Route[];
  components: ComponentUsage[];
  /** A central warehouse has no `central`. */
  warehouses: { node: string; levels: number[]; central?: string; resupplyDays: number }[];
  loans: { from: string; to: string; days: number }[];
  /** Each with its share of the purchases. None where the part cannot be bought. */
  suppliers: { days: number; share: number }[];
  opening: OpeningStock[];
  quickestRepairDays: number;
}

function listed<Row>(rows: Row[], keyOf: (row: Row) => string): (key: string) => Row[] {
  const lists = new Map<string, Row[]>();
  for (const row of rows) (lists.get(keyOf(row)) ?? lists.set(keyOf(row), []).get(keyOf(row)))?.push(row);
  return (key) => lists.get(key) ?? [];
}

const byPart = <Row extends { part: string }>(rows: Row[]): ((part: string) => Row[]) =>
  listed(rows, ({ part }) => part);

class Tables {
  readonly nodes: Map<string, NetworkNode>;
  readonly lanesInto;
  readonly skills;
  readonly yields;

  constructor(network: RepairNetwork) {
    this.nodes = new Map(network.nodes.map((node) => [node.node, node]));
    this.lanesInto = listed(network.lanes, ({ to }) => to);
    this.skills = byPart(network.capabilities);
    this.yields = byPart(network.yields);
  }

  kind(node: string): string | undefined {
    return this.nodes.get(node)?.kind;
  }

  days(from: string | undefined, to: string | undefined): number {
    return this.lanesInto(to ?? '').find((lane) => lane.from === from)?.days ?? 0;
  }

  storeOf(centre: string): { central: string; days: number } | undefined {
    if (this.kind(centre) !== 'in-house') return undefined;
    const lanes = this.lanesInto(centre).filter(({ from }) => this.kind(from) === 'central');
    const lane = lanes.sort((a, b) => a.days - b.days || a.cost - b.cost).at(0);
    return lane && { central: lane.from, days: lane.days };
  }
}

function routesIn(
  tables: Tables,
  flows: PlannedFlow[],
  { repairability, warehouses }: Pick<PartScript, 'warehouses'> & { repairability: number },
): Route[] {
  const { part, interval } = flows[0];
  const bases = new Set(flows.map(({ to }) => to).filter((node) => tables.kind(node) === 'base'));
  const after = (node: string | undefined): string | undefined => flows.find(({ from }) => from === node)?.to;
  return [...bases].map((base) => {
    const arrivals = flows.filter(({ to }) => to === base);
    const warehouse = warehouses.find(({ node }) => arrivals.some(({ from }) => from === node));
    const inspection = after(base);
    const skill =
      inspection === undefined ? undefined : tables.skills(part).find((one) => one.centre === after(inspection));
    const backTo = [base, warehouse?.node, warehouse?.central].find((node) =>
      flows.some(({ from, to }) => from === skill?.centre && to === node),
    );
    return {
      base,
      interval: interval - 1,
      failures: arrivals.reduce((total, { units }) => total + units, 0),
      servedBy: warehouse?.node,
      deliveryDays: tables.days(warehouse?.node, base),
      verdictDays: tables.days(base, inspection) + (tables.nodes.get(inspection ?? '')?.inspectionDays ?? 0),
      repairability: tables.yields(part).find((row) => row.inspection === inspection)?.repairability ?? repairability,
      repair:
        skill && backTo !== undefined
          ? {
              centre: skill.centre,
              hours: skill.hours,
              days: skill.days,
              daysThere: tables.days(inspection, skill.centre),
              backTo,
              daysBack: tables.days(skill.centre, backTo),
              store: tables.storeOf(skill.centre),
            }
          : undefined,
    };
  });
}

/** The mean days from a failure until its unit is back from repair or replaced, if nothing holds it up. */
function turnaroundDays(routes: Route[], suppliers: PartScript['suppliers']): number {
  const deliveryDays = sum(suppliers.map(({ days, share }) => days * share));
  const days = routes.map(({ failures, verdictDays, repairability, repair }) => {
    const repairing = repair ? repair.daysThere + repair.days + repair.daysBack : deliveryDays;
    return failures * (verdictDays + repairability * repairing + (1 - repairability) * deliveryDays);
  });
  return sum(days) / (sum(routes.map(({ failures }) => failures)) || 1);
}

/** Reads the input tables and the plan's own, and nothing that the model worked out. */
export function scriptsOf(network: RepairNetwork, plan: NetworkDecisions): PartScript[] {
  const tables = new Tables(network);
  const [flows, levels, balances] = [byPart(plan.flows), byPart(plan.levels), byPart(plan.balances)];
  const [usage, offers, stock] = [byPart(network.usage), byPart(network.offers), byPart(network.stock)];
  const loans = network.lanes.filter(({ from, to }) => tables.kind(from) === 'local' && tables.kind(to) === 'local');
  return network.parts.map(({ part, repairability }) => {
    const rows = levels(part);
    const warehouses = [...new Set(rows.map(({ node }) => node))].map((node) => {
      const own = rows.filter((row) => row.node === node);
      const central = own[0].suppliedFrom;
      const levelIn = (_: unknown, at: number): number => own.find(({ interval }) => interval === at + 1)?.level ?? 0;
      const resupplyDays = tables.days(central, node);
      return { node, central, resupplyDays, levels: Array.from({ length: plan.intervals }, levelIn) };
    });
    const moves = flows(part).filter(({ turn }) => turn > 0);
    const turns = listed(moves, ({ interval, turn }) => `${interval} ${turn}`);
    const routes = [...new Set(moves.map(({ interval, turn }) => `${interval} ${turn}`))].flatMap((key) =>
      routesIn(tables, turns(key), { repairability, warehouses }),
    );
    const bought = flows(part).filter(({ turn }) => turn === 0);
    const total = bought.reduce((units, flow) => units + flow.units, 0);
    const suppliers = bought
      .map(({ from, to, units }) => ({
        days: (offers(part).find(({ supplier }) => supplier === from)?.deliveryDays ?? 0) + tables.days(from, to),
        share: units / total,
      }))
      .sort((a, b) => a.days - b.days);
    if (total === 0 && offers(part).length > 0) suppliers.push({ days: balances(part)[0].replacementDays, share: 1 });
    const centralOf = (name: string): string | undefined => warehouses.find(({ node }) => node === name)?.central;
    const turnaround = turnaroundDays(routes, suppliers);
    return {
      part,
      routes,
      components: usage(part),
      warehouses,
      loans: loans
        .filter(({ from, to }) => centralOf(from) !== undefined && centralOf(from) === centralOf(to))
        // No one waits longer for a loan than an empty central warehouse would take.
        .filter(({ to, days }) => days < turnaround + tables.days(centralOf(to), to))
        .sort((a, b) => a.days - b.days),
      suppliers,
      opening: stock(part),
      quickestRepairDays: Math.min(...tables.skills(part).map(({ days }) => days), tables.skills(part)[0]?.days ?? 0),
    };
  });
}
