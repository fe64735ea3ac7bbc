import { sum } from '@sparewise/engine-statistics';
import { rounded } from '../horizon';
import { availability } from '../metric';
import { sumOf } from '../network-index';
import type { ComponentEstimate } from './components';
import type { PartModel } from './designs';
import type { Variable } from './linear-program';
import type { PartPrices } from './pricing';
import type { Goal, Scope } from './scope';

/** A constraint that parts share. */
export interface Limit {
  constraint: 'repair-hours' | 'supplier-capacity' | 'target-availability' | 'budget';
  most: number;
  /** The order of magnitude of its left side. */
  size: number;
  explain(excess: number): string;
}

/** What a part does in one interval that the others feel. */
export interface Activity {
  interval: number;
  backorders: number;
  repairs: number[];
}

/** A repair's components, as estimated, and what it takes of each limit. */
interface RepairTerms {
  cost: number;
  takes: { limit: number; amount: number }[];
}

/** The limits that tie the parts together under one goal, and each part's claim on them. */
export class SharedLimits {
  readonly limits: Limit[] = [];
  readonly budgetRow?: number;
  /** Spending that no decision changes. */
  readonly fixedSpending: number;
  private readonly hourRows = new Map<string, number[]>();
  private readonly supplyRows = new Map<string, number[]>();
  private readonly backorderRows: number[] = [];
  private readonly terms = new Map<PartModel, RepairTerms[][]>();

  constructor(
    private readonly scope: Scope,
    private readonly components: Map<string, ComponentEstimate>,
    readonly goal: Goal,
    /** By interval: the backorders before first deliveries that a target does not count. */
    forgiven: number[],
  ) {
    this.fixedSpending =
      scope.options.interval_cost * scope.horizon.intervals + sumOf(components.values(), (one) => one.openingCost);
    this.limitHours();
    for (const estimate of components.values()) this.limitSupply(estimate);
    const { mostBackorders, budget } = goal;
    if (mostBackorders !== undefined) this.backorderRows = this.limitBackorders(mostBackorders, forgiven);
    if (budget === undefined) return;
    const stated = scope.options.budget ?? budget;
    const explain = (excess: number): string =>
      `The budget of ${rounded(stated)} is too small: repairs, replacements and holding come to about ${rounded(stated + excess)} at the least.`;
    const most = budget - this.fixedSpending;
    this.budgetRow = this.limits.push({ constraint: 'budget', most, size: Math.max(budget, 1), explain }) - 1;
  }

  /** What the part pays for each thing, given the price of each limit. */
  pricesFor(model: PartModel, limitPrices: number[]): PartPrices {
    const spending = this.spendingPrice(limitPrices);
    const terms = this.termsOf(model);
    const centres = model.part.capabilities.length;
    const backorder = new Float64Array(terms.length);
    const repair = new Float64Array(terms.length * centres);
    for (let interval = 0; interval < terms.length; interval++) {
      const limited = interval < this.backorderRows.length;
      backorder[interval] = this.backorderCost(model) + (limited ? limitPrices[this.backorderRows[interval]] : 0);
      for (let at = 0; at < centres; at++) {
        const { cost, takes } = terms[interval][at];
        let taken = 0;
        for (const { limit, amount } of takes) taken += amount * limitPrices[limit];
        repair[interval * centres + at] = spending * cost + taken;
      }
    }
    return { spending, stockFall: this.goal.chargesAllTerms ? model.closingWorth : 0, backorder, repair };
  }

  spendingPrice(limitPrices: number[]): number {
    return 1 + (this.budgetRow === undefined ? 0 : limitPrices[this.budgetRow]);
  }

  /** The cost under the goal, and the claim on each limit, of some spending and activities of one part. */
  claimOf(model: PartModel, own: { spending: number; stockChange?: number }, activities: Activity[]): Variable {
    const claims = new Map<number, number>();
    const claim = (limit: number | undefined, amount: number): void => {
      if (limit !== undefined && amount !== 0) claims.set(limit, (claims.get(limit) ?? 0) + amount);
    };
    let { spending } = own;
    for (const { interval, backorders, repairs } of activities) {
      claim(this.backorderRows[interval], backorders);
      this.termsOf(model)[interval].forEach(({ cost, takes }, at) => {
        spending += cost * repairs[at];
        for (const { limit, amount } of takes) claim(limit, amount * repairs[at]);
      });
    }
    claim(this.budgetRow, spending);
    const cost = spending + this.backorderCost(model) * sumOf(activities, ({ backorders }) => backorders);
    return { cost: cost + (this.goal.chargesAllTerms ? (own.stockChange ?? 0) : 0), entries: [...claims] };
  }

  private backorderCost({ shortage }: PartModel): number {
    return this.goal.backorderPrice + (this.goal.chargesAllTerms ? shortage : 0);
  }

  private eachInterval(limitAt: (interval: number) => Limit): number[] {
    return Array.from({ length: this.scope.horizon.intervals }, (_, at) => this.limits.push(limitAt(at + 1)) - 1);
  }

  private limitHours(): void {
    const { index, horizon } = this.scope;
    const centres = index.nodesOf('in-house', 'contract');
    const size = Math.max(1, sumOf(centres, ({ hoursPerMonth = 0 }) => hoursPerMonth) * horizon.months);
    for (const { node, hoursPerMonth } of centres) {
      if (hoursPerMonth === undefined) continue;
      const most = hoursPerMonth * horizon.months * (this.goal.hoursShare ?? 1);
      const rows = this.eachInterval((interval) => ({
        constraint: 'repair-hours',
        most,
        size,
        explain: (excess) =>
          `Repair centre ${node} is ${rounded(excess)} hours short in interval ${interval} (it has ${rounded(most)}), and no other centre can take that work.`,
      }));
      this.hourRows.set(node, rows);
    }
  }

  private limitSupply({ part, mostBought, mostUsed }: ComponentEstimate): void {
    if (mostBought === undefined) return;
    const rows = this.eachInterval((interval) => ({
      constraint: 'supplier-capacity',
      most: part.openingStock + mostBought * interval,
      size: Math.max(1, sum(mostUsed)),
      explain: (excess) =>
        `Repairs are ${rounded(excess)} units of component ${part.part} short by the end of interval ${interval}: ${
          part.offers.length === 0 ? 'no supplier offers it' : `its suppliers can deliver ${mostBought} an interval`
        }.`,
    }));
    this.supplyRows.set(part.part, rows);
  }

  private limitBackorders(allowed: number[], forgiven: number[]): number[] {
    const percent = (backorders: number): string =>
      `${(100 * availability(backorders, this.scope.index.machines())).toFixed(2)}%`;
    return this.eachInterval((interval) => ({
      constraint: 'target-availability',
      most: allowed[interval - 1] + forgiven[interval - 1],
      size: allowed[interval - 1],
      explain: (excess) =>
        `An availability of ${percent(allowed[interval - 1])} is out of reach in interval ${interval}: the time on the road to the bases and the suppliers' capacity allow about ${percent(allowed[interval - 1] + excess)}.`,
    }));
  }

  private termsOf(model: PartModel): RepairTerms[][] {
    const known = this.terms.get(model);
    if (known) return known;
    const terms = model.demand.units.map((_, interval) =>
      model.part.capabilities.map((__, at) => this.repairTerms(model, at, interval)),
    );
    this.terms.set(model, terms);
    return terms;
  }

  private repairTerms({ part }: PartModel, capability: number, interval: number): RepairTerms {
    const { centre, hours } = part.capabilities[capability];
    const hourRow = this.hourRows.get(centre)?.[interval];
    const terms: RepairTerms = { cost: 0, takes: hourRow === undefined ? [] : [{ limit: hourRow, amount: hours }] };
    const lane = this.scope.index.node(centre).kind === 'in-house' && this.scope.index.componentLane(centre);
    for (const { component, quantity } of part.components) {
      const estimate = this.components.get(component);
      if (!lane || !estimate) continue;
      terms.cost += quantity * (estimate.unitCosts[interval] + lane.cost * estimate.part.weight);
      for (const limit of this.supplyRows.get(component)?.slice(interval) ?? [])
        terms.takes.push({ limit, amount: quantity });
    }
    return terms;
  }
}
