import { sumOf } from '../network-index';
import { lookUp } from './branch';
import type { Design, PartModel } from './designs';
import type { Activity, SharedLimits } from './limits';
import type { Variable } from './linear-program';
import { cheapestPlan, type PartPlan, unplannable } from './pricing';
import { type Buyer, purchaseCost } from './purchases';
import { cheapestPlans } from './runners-up';

/** A part's plan as the programs over all parts see it. Its entries are in the limits' own units. */
export interface Column extends Variable {
  /** An index into the models. */
  part: number;
  plan: PartPlan;
}

/** What buying and owning units comes to, however the repairs are assigned. */
export function ownership(
  model: PartModel,
  { design, bought }: Pick<PartPlan, 'design' | 'bought'>,
): { spending: number; stockChange: number } {
  const owned = bought.map((units, at) => design.unbought[at] + units);
  return {
    spending: purchaseCost(design.sourcing, bought) + model.holding * sumOf(owned, (units) => units),
    stockChange: model.closingWorth * (model.part.openingStock - owned[owned.length - 1]),
  };
}

/** One interval of a plan under one assignment, given the backorders that its warehouses pass on. */
export function stageActivity(
  { holding }: PartModel,
  { design }: Pick<PartPlan, 'design'>,
  at: { interval: number; assignment: number; waiting: number },
): Activity & { spending: number } {
  const { cost, unavoidable, repairs } = design.stages[at.interval][at.assignment];
  return {
    interval: at.interval,
    backorders: unavoidable + design.late[at.interval] + at.waiting,
    repairs,
    spending: cost + holding * at.waiting,
  };
}

function samePlan(a: PartPlan, b: PartPlan): boolean {
  return (
    a.design === b.design &&
    a.bought.every((units, at) => units === b.bought[at] && a.assignments[at] === b.assignments[at])
  );
}

/** The plans found so far for each part. */
export class ColumnPool {
  readonly columns: Column[] = [];
  /** By part: its columns' plans, and the designs that have led whenever all were tried. */
  private readonly known: PartPlan[][];
  private readonly shortlists: Design[][];

  constructor(
    readonly models: PartModel[],
    readonly shared: SharedLimits,
    private readonly buyer: Buyer,
  ) {
    this.known = models.map(() => []);
    this.shortlists = models.map(() => []);
  }

  /**
   * Asks every part for its cheapest plan at these prices of the limits, and keeps the new ones. `floor` is the
   * least that the parts together can pay, which is the Lagrangian bound before the limits' own worth comes off. It
   * holds only among `all` designs; the shortlist is for getting the prices about right quickly.
   */
  price(limitPrices: number[], among: 'all' | 'shortlist' = 'all'): { added: number; total: number; floor: number } {
    const result = { added: 0, total: 0, floor: 0 };
    this.models.forEach((model, part) => {
      const shortlist = this.shortlists[part];
      const prices = this.shared.pricesFor(model, limitPrices);
      const priced = cheapestPlan(model, prices, this.buyer, among === 'all' ? model.designs : shortlist);
      if (!priced) throw unplannable(model);
      for (const design of priced.leaders) if (!shortlist.includes(design)) shortlist.push(design);
      result.total += priced.price;
      result.floor += priced.floor;
      if (this.keep(part, priced.plan)) result.added++;
    });
    return result;
  }

  /** Adds each part's `count` cheapest plans at these prices. No price may pick them, yet the best choice can need them. */
  addRunnersUp(limitPrices: number[], count: number): void {
    this.models.forEach((model, part) => {
      const prices = this.shared.pricesFor(model, limitPrices);
      for (const plan of cheapestPlans(model, prices, this.buyer, count)) this.keep(part, plan);
    });
  }

  private keep(part: number, plan: PartPlan): boolean {
    if (this.known[part].some((other) => samePlan(plan, other))) return false;
    this.known[part].push(plan);
    this.columns.push(this.columnOf(part, plan));
    return true;
  }

  private columnOf(part: number, plan: PartPlan): Column {
    const model = this.models[part];
    const { stages, wholeUnbought } = plan.design;
    const activities = plan.assignments.map((assignment, interval) => {
      const waiting = lookUp(stages[interval][assignment].table, wholeUnbought[interval] + plan.bought[interval]);
      return stageActivity(model, plan, { interval, assignment, waiting });
    });
    const own = ownership(model, plan);
    own.spending += sumOf(activities, ({ spending }) => spending);
    const { cost, entries } = this.shared.claimOf(model, own, activities);
    return { part, plan, cost, entries };
  }
}

/** Brings costs and limits to about 1 a part, as the solver's tolerances are absolute. */
export class Scaling {
  readonly money: number;
  readonly limits: number[];

  constructor(shared: SharedLimits, parts: number, totalCost: number) {
    this.money = Math.max(totalCost, 1) / parts;
    this.limits = shared.limits.map(({ size }) => size / parts);
  }

  /** The limits are a program's first rows; `entries` are in its further rows. */
  variable(claim: Variable, entries: Variable['entries'], whole = false): Variable {
    const scaled = claim.entries.map(([row, amount]): [number, number] => [row, amount / this.limits[row]]);
    return { cost: claim.cost / this.money, entries: [...scaled, ...entries], whole };
  }
}
