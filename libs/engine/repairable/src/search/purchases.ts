import { ROUNDING } from '../tolerances';
import type { Sourcing } from './sourcing';

/** What buying a part over the horizon has to weigh. Purchases are counted from the start, so stock carries over. */
export interface PurchaseProblem {
  sourcing: Sourcing;
  /** The weight of money spent on purchases. */
  weight: number;
  /** By interval: the fewest units that must have been bought by its end. */
  least: number[];
  /** No more than this is ever of use. */
  most: number;
  /** Writes the interval's other costs, by the units bought so far, from `first` to below `states`. */
  fill(interval: number, costs: Float64Array, first: number, states: number): void;
}

export interface PurchasePath {
  cost: number;
  /** Units bought by the end of each interval. */
  bought: number[];
}

export function statesOf({ least, most, sourcing }: PurchaseProblem): number {
  let useful = Math.max(0, most);
  for (const units of least) useful = Math.max(useful, units);
  return useful + sourcing.spareUnits + 1;
}

/** Finds what to buy. It owns the scratch space, so one serves many problems. All of that goes by the units bought. */
export class Buyer {
  private costs = new Float64Array(0);
  /** The least cost of the intervals so far, and of those with the next. */
  private reach = this.costs;
  private next = this.costs;
  /** The least of `reach` without its units' lowest price: up to each number of units, and from it on. */
  private leastUpTo = this.costs;
  private leastFrom = this.costs;
  /** For each interval in turn: the units bought before it. */
  private cameFrom = new Int32Array(0);

  /** A quick lower bound on `cheapest`, as if any quantity could be had at the least unit cost. */
  floor(problem: PurchaseProblem): number {
    const states = this.start(problem);
    const { costs, reach } = this;
    const unitCost = problem.sourcing.mostUnits > 0 ? problem.weight * problem.sourcing.leastUnitCost : Infinity;
    let first = 0;
    for (let interval = 0; interval < problem.least.length; interval++) {
      const least = Math.max(first, problem.least[interval]);
      problem.fill(interval, costs, least, states);
      for (let bought = first, arriving = Infinity; bought < states; bought++) {
        arriving += unitCost;
        if (reach[bought] < arriving) arriving = reach[bought];
        if (bought >= least) reach[bought] = arriving + costs[bought];
      }
      first = least;
    }
    return reach[leastAt(reach, first, states)];
  }

  /** The whole units to buy in each interval, by dynamic programming. Undefined where the suppliers cannot keep up. */
  cheapest(problem: PurchaseProblem): PurchasePath | undefined {
    const states = this.start(problem);
    const intervals = problem.least.length;
    let first = 0;
    for (let interval = 0; interval < intervals; interval++) first = this.advance(problem, interval, first, states);
    const end = leastAt(this.reach, first, states);
    if (this.reach[end] === Infinity) return undefined;
    const bought = [end];
    for (let interval = intervals - 1; interval > 0; interval--)
      bought.push(this.cameFrom[interval * states + bought[bought.length - 1]]);
    return { cost: this.reach[end], bought: bought.reverse() };
  }

  /** Nothing is bought yet. Gives the number of states. */
  private start(problem: PurchaseProblem): number {
    const states = statesOf(problem);
    if (this.costs.length < states) {
      for (const name of ['costs', 'reach', 'next', 'leastUpTo', 'leastFrom'] as const)
        this[name] = new Float64Array(2 * states);
    }
    if (this.cameFrom.length < states * problem.least.length)
      this.cameFrom = new Int32Array(2 * states * problem.least.length);
    for (let bought = 0; bought < states; bought++) this.reach[bought] = bought === 0 ? 0 : Infinity;
    return states;
  }

  /**
   * Adds an interval to `reach`, which starts at `first`, and gives where it then starts. No order costs less than its
   * units' lowest price, so the search spreads from the best state to buy from only while that bound allows a gain.
   */
  private advance(problem: PurchaseProblem, interval: number, first: number, states: number): number {
    const { sourcing, weight } = problem;
    const { costs, reach, next, leastUpTo, leastFrom, cameFrom } = this;
    const unitCost = sourcing.mostUnits > 0 ? weight * sourcing.leastUnitCost * (1 - ROUNDING) : 0;
    const likeliest = this.bound(unitCost, first, states);
    const mostUnits = Math.min(sourcing.mostUnits, states) | 0;
    const last = interval === 0 ? 0 : states - 1;
    const least = Math.max(first, problem.least[interval]);
    problem.fill(interval, costs, least, states);
    for (let bought = least; bought < states; bought++) {
      const lowest = Math.max(first, bought - mostUnits);
      const highest = Math.min(last, bought);
      const middle = Math.min(highest, Math.max(lowest, likeliest));
      const price = unitCost * bought;
      let best = Infinity;
      let from = 0;
      // Of equal costs, take the later purchase.
      for (let before = middle; before >= lowest && price + leastUpTo[before] <= best; before--) {
        const cost = reach[before] + weight * sourcing.costOf(bought - before);
        if (!(cost <= best)) continue;
        best = cost;
        from = before;
      }
      for (let before = middle + 1; before <= highest && price + leastFrom[before] < best; before++) {
        const cost = reach[before] + weight * sourcing.costOf(bought - before);
        if (!(cost < best)) continue;
        best = cost;
        from = before;
      }
      next[bought] = best + costs[bought];
      cameFrom[interval * states + bought] = from;
    }
    this.reach = next;
    this.next = reach;
    return least;
  }

  /** Sets `leastUpTo` and `leastFrom`, and gives the state at which both are least. */
  private bound(unitCost: number, first: number, states: number): number {
    const { reach, leastUpTo, leastFrom } = this;
    for (let at = first, least = Infinity; at < states; at++)
      leastUpTo[at] = least = Math.min(least, reach[at] - unitCost * at);
    for (let at = states - 1, least = Infinity; at >= first; at--)
      leastFrom[at] = least = Math.min(least, reach[at] - unitCost * at);
    return leastAt(leastUpTo, first, states);
  }
}

/** The first place of the least value, from `first` to below `end`. */
function leastAt(values: Float64Array, first: number, end: number): number {
  let best = first;
  for (let at = first + 1; at < end; at++) if (values[at] < values[best]) best = at;
  return best;
}

/** What the purchases on a path cost. */
export function purchaseCost(sourcing: Sourcing, bought: number[]): number {
  return bought.reduce((cost, units, at) => cost + sourcing.costOf(at > 0 ? units - bought[at - 1] : units), 0);
}
