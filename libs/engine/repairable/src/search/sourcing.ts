import type { SupplierOffer } from '@sparewise/domain';
import type { Highs } from 'highs';
import { type Horizon, wholeUnits } from '../horizon';
import { type IndexedPart, type NetworkIndex, sumOf } from '../network-index';
import { LinearProgram } from './linear-program';

/** An offer as it lands at the central warehouses in use. */
export interface Source {
  offer: SupplierOffer;
  landedCost: number;
  days: number;
  /** Whole units an interval. */
  capacity: number;
}

/** An interval's purchase of one part: whole units from each source. */
export interface Order {
  cost: number;
  units: number[];
}

/** The offers that reach all these central warehouses, which take the given shares of each purchase. Cheapest first. */
export function sourcesOf(
  index: NetworkIndex,
  part: IndexedPart,
  shares: Map<string, number>,
  horizon: Horizon,
): Source[] {
  const sources = part.offers.flatMap((offer) => {
    let [landedCost, laneDays] = [offer.price, 0];
    for (const [central, share] of shares) {
      const lane = index.lane(offer.supplier, central);
      if (!lane) return [];
      landedCost += lane.cost * part.weight * share;
      laneDays = Math.max(laneDays, lane.days);
    }
    const capacity = wholeUnits((offer.capacityPerMonth ?? Infinity) * horizon.months);
    return capacity > 0 ? [{ offer, landedCost, days: offer.deliveryDays + laneDays, capacity }] : [];
  });
  return sources.sort((a, b) => a.landedCost - b.landedCost);
}

/** The delivery times worth planning for: each source's own, up to the part's limit. */
export function replacementTimes({ maxDeliveryDays = Infinity }: IndexedPart, sources: Source[]): number[] {
  const times = [...new Set(sources.map(({ days }) => Math.min(days, maxDeliveryDays)))];
  return times.length > 0 ? times : [0];
}

const SLACK = 1e-9;
/** Beyond this many splits of an order, HiGHS is quicker than trying them. */
const MOST_SPLITS = 20_000;
/** How far past its need an order may go to meet both limits on its mean with whole units. */
const BLENDING_UNITS = 12;

/** The cheapest way to buy each quantity within capacities and the limits on mean defect rate and delivery time. */
export class Sourcing {
  readonly mostUnits: number;
  readonly spareUnits: number;
  /** No order costs less than this a unit. */
  readonly leastUnitCost: number;
  /** For each limit that can bind: by how much each source exceeds it. An order's weighted sum must not be positive. */
  private readonly excesses: number[][];
  private readonly orders = new Map<number, Order | null>();
  /** The orders' costs by units, for the search's inner loop. NaN until it is asked for. */
  private readonly costs = [NaN];

  constructor(
    private readonly highs: Highs,
    readonly sources: Source[],
    readonly replacementDays: number,
    maxDefectRate = 1,
  ) {
    this.excesses = [
      sources.map(({ offer }) => offer.defectRate - maxDefectRate),
      sources.map(({ days }) => days - replacementDays),
    ].filter((excess) => excess.some((amount) => amount > SLACK));
    this.spareUnits = this.excesses.length > 1 ? BLENDING_UNITS : 0;
    this.leastUnitCost = Math.max(sources[0]?.landedCost ?? 0, ...this.excesses.map((row) => this.cheapestBlend(row)));
    this.mostUnits = Number.isFinite(this.leastUnitCost) ? sumOf(sources, ({ capacity }) => capacity) : 0;
  }

  /** Null where that quantity cannot be bought. */
  order(units: number): Order | null {
    if (units > this.mostUnits) return null;
    let order = this.orders.get(units);
    if (order === undefined) this.orders.set(units, (order = this.cheapestFirst(units) ?? this.search(units)));
    return order;
  }

  /** Infinity where that quantity cannot be bought. */
  costOf(units: number): number {
    const { costs } = this;
    return units < costs.length && costs[units] >= 0 ? costs[units] : this.noteCost(units);
  }

  private noteCost(units: number): number {
    while (this.costs.length <= units) this.costs.push(NaN);
    return (this.costs[units] = this.order(units)?.cost ?? Infinity);
  }

  /** Whether some order keeps to both limits. Each alone may allow a blend that the other rules out. */
  canBuy(): boolean {
    if (this.spareUnits === 0) return this.mostUnits > 0;
    for (let units = 1; units <= 2 * BLENDING_UNITS; units++) if (this.order(units)) return true;
    return false;
  }

  /** Under one limit, the cheapest fractional blend has at most two sources. */
  private cheapestBlend(excess: number[]): number {
    let least = Infinity;
    this.sources.forEach((within, a) => {
      if (excess[a] > SLACK) return;
      this.sources.forEach((beyond, b) => {
        const share = excess[b] > SLACK ? -excess[a] / (excess[b] - excess[a]) : 0;
        least = Math.min(least, within.landedCost + share * (beyond.landedCost - within.landedCost));
      });
    });
    return least;
  }

  private costOfSplit(units: number[]): number {
    let cost = 0;
    for (let at = 0; at < units.length; at++) cost += units[at] * this.sources[at].landedCost;
    return cost;
  }

  private priced(units: number[]): Order {
    return { cost: this.costOfSplit(units), units };
  }

  private cheapestFirst(total: number): Order | undefined {
    let left = total;
    const units = this.sources.map(({ capacity }) => {
      const count = Math.min(left, capacity);
      left -= count;
      return count;
    });
    const within = this.excesses.every((row) => units.reduce((sum, count, at) => sum + count * row[at], 0) <= SLACK);
    return within ? this.priced(units) : undefined;
  }

  private search(total: number): Order | null {
    if (this.sources.length < 2) return null;
    if ((total + 1) ** (this.sources.length - 2) > MOST_SPLITS) return this.solve(total);
    let best: Order | null = null;
    const units = this.sources.map(() => 0);
    const tryFrom = (at: number, left: number): void => {
      if (at === 1) {
        if (this.fillCheapestTwo(units, left) && this.costOfSplit(units) < (best?.cost ?? Infinity))
          best = this.priced([...units]);
        return;
      }
      for (units[at] = 0; units[at] <= Math.min(left, this.sources[at].capacity); units[at]++) {
        tryFrom(at - 1, left - units[at]);
      }
    };
    tryFrom(this.sources.length - 1, total);
    return best;
  }

  /** With the dearer sources' units settled, the limits leave a range for the cheapest source: take its top. */
  private fillCheapestTwo(units: number[], left: number): boolean {
    let least = Math.max(0, left - this.sources[1].capacity);
    let most = Math.min(left, this.sources[0].capacity);
    for (const row of this.excesses) {
      let room = SLACK - left * row[1];
      for (let at = 2; at < units.length; at++) room -= units[at] * row[at];
      const slope = row[0] - row[1];
      if (slope > 0) most = Math.min(most, Math.floor(room / slope));
      else if (slope < 0) least = Math.max(least, Math.ceil(room / slope));
      else if (room < 0) return false;
    }
    if (least > most) return false;
    units[0] = most;
    units[1] = left - most;
    return true;
  }

  private solve(total: number): Order | null {
    const rows = [{ least: total, most: total }, ...this.excesses.map(() => ({ most: 0 }))];
    return LinearProgram.use(this.highs, rows, (program) => {
      program.add(
        this.sources.map(({ landedCost, capacity }, at) => ({
          cost: landedCost,
          most: capacity,
          whole: true,
          entries: [[0, 1], ...this.excesses.map((row, limit): [number, number] => [limit + 1, row[at]])],
        })),
      );
      const solved = program.solve({ mip_rel_gap: 0 });
      return solved ? this.priced(Array.from(solved.values, Math.round)) : null;
    });
  }
}
