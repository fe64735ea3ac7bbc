import {
  type Day,
  DAYS_PER_YEAR,
  type ForecastPart,
  holdingRateOf,
  periodIndex,
  periodStart,
  type PlanContext,
  type StockRule,
} from '@sparewise/domain';
import type { SpanDemand } from './demand-ahead';
import { settle } from './part-orders';
import { type Shelf, shelvesOf } from './shelf';

export const MONTHS_AHEAD = 24;
/** Expected values bend less and less with time, so between these months a straight line does, at a third of the work. */
const WORKED_OUT = [0, 1, 3, 7, 11, 17, 23];
const IS_WORKED_OUT = Array.from({ length: MONTHS_AHEAD }, (_, month) => WORKED_OUT.includes(month));

/** The first day of each month to come, and of the one after them. The first month may be a part of one. */
export function monthsAhead(asOf: Day): Day[] {
  const first = periodIndex(asOf + 1, 'month');
  return Array.from({ length: MONTHS_AHEAD + 1 }, (_, at) => Math.max(asOf + 1, periodStart(first + at, 'month')));
}

/** Money, summed over parts. Plain JSON. */
export interface Projection {
  boughtNow: number;
  /** For each month: the orders placed in it, those of today included, and the stock at its end. */
  purchases: number[];
  stockValue: number[];
  /** The cost of holding the stock over the first twelve of those months. */
  firstYearHolding: number;
  /** The cost of placing the orders of those months, today's included. */
  firstYearOrdering: number;
  /** Stock above what the rules hold, and its value times the years until it is used, up to `LONGEST_YEARS`. */
  excess: number;
  excessYears: number;
  /** The part of the excess that lasts longer than that. */
  lastingExcess: number;
}

/** No forecast says much about what is used after this. */
export const LONGEST_YEARS = 10;

export function emptyProjection(): Projection {
  const zeros = (): number[] => Array.from({ length: MONTHS_AHEAD }, () => 0);
  return {
    boughtNow: 0,
    firstYearHolding: 0,
    firstYearOrdering: 0,
    excess: 0,
    excessYears: 0,
    lastingExcess: 0,
    purchases: zeros(),
    stockValue: zeros(),
  };
}

export function addProjection(total: Projection, more: Projection): void {
  for (const sum of [
    'boughtNow',
    'firstYearHolding',
    'firstYearOrdering',
    'excess',
    'excessYears',
    'lastingExcess',
  ] as const)
    total[sum] += more[sum];
  for (let month = 0; month < MONTHS_AHEAD; month++) {
    total.purchases[month] += more.purchases[month];
    total.stockValue[month] += more.stockValue[month];
  }
}

export interface ProjectedRules {
  rules: StockRule[];
  /** Units on hand at each site in the long run. */
  averageStock: number[];
  /** What each site's orders cost a year in the long run. */
  ordering?: number[];
}

/**
 * Adds a part's expected purchases and stock, from the stock of today, to `total`. `starts` are `monthsAhead`.
 * Each site that buys is taken as one stock with all that it supplies.
 */
export function project(
  total: Projection,
  part: ForecastPart,
  { rules, averageStock, ordering }: ProjectedRules,
  context: PlanContext,
  starts: Day[],
): void {
  // A superseded part's stock is counted with its successor's, which uses it up.
  if (part.supersededBy !== undefined) return;
  const shelves = shelvesOf(part, rules, context);
  for (const shelf of shelves) shelf.unlisted = true;
  settle(shelves);
  const inherited = part.predecessorStock?.reduce((units, { quantity }) => units + quantity, 0) ?? 0;
  const taken =
    inherited > 0 ? shelves.reduce((units, each) => units + each.incoming + each.free - freeAtFirst(each), 0) : 0;
  for (const shelf of shelves) {
    if (shelf.source) continue;
    let steady = 0;
    let yearly = 0;
    let extra = 0;
    for (const { index, site } of shelf.family) {
      steady += averageStock[index];
      yearly += part.forecast.model.sites[index].unitsPerYear;
      if (site === part.centralSite) extra = inherited - taken;
    }
    const buyer = new Buyer(shelf, steady, extra);
    const firstYear = buyer.addMonths(total, starts);
    buyer.addExcess(total);
    if (yearly > 0) total.firstYearOrdering += ((ordering?.[shelf.index] ?? 0) * firstYear) / yearly;
    if (shelf.ordered > 0) total.firstYearOrdering += shelf.terms.orderCost ?? context.settings.order_cost;
  }
}

const freeAtFirst = ({ record: { stock } }: Shelf): number => (stock ? stock.onHand - stock.reserved : 0);

/**
 * A site that buys, with all that it supplies. With position P today and demand D(t), the position at t is P - D, plus a
 * lot Q once D passes P - r. After a second order it is taken to be spread evenly above r, with mean m. Purchases up to
 * t are E[position] - P + E[D]. Stock at t is the position one lead time before, less lead-time demand, plus backorders,
 * which reach their long-run mean as the excess is used up.
 */
class Buyer {
  private readonly step: number;
  private readonly lot: number;
  private readonly meanPosition: number;
  private readonly reorderPoint: number;
  private readonly top: number;
  private readonly onHand: number;
  private readonly onOrder: number;
  private readonly position: number;
  private readonly backorders: number;
  private readonly lastOrderDays: number;
  private readonly hasPlanned: boolean;

  /** `steady`: the units on hand in the long run. `extra`: those of its predecessors that no shelf has taken. */
  constructor(
    private readonly shelf: Shelf,
    steady: number,
    extra: number,
  ) {
    const { family, terms } = shelf;
    const { step } = shelf.part.forecast.model;
    let mean = 0;
    let top = 0;
    let onHand = 0;
    let onOrder = 0;
    for (const each of family) {
      onHand += each.free + each.incoming;
      onOrder += each.onOrder;
      if (!each.rule.stocked) continue;
      mean += each.rule.reorderPoint + (each.rule.orderQuantity + step) / 2;
      top += Math.max(0, each.rule.reorderPoint + each.rule.orderQuantity);
    }
    this.step = step;
    this.lot = shelf.rule.stocked ? shelf.rule.orderQuantity : step;
    this.meanPosition = mean;
    this.reorderPoint = mean - (this.lot + step) / 2;
    this.top = top;
    this.onHand = onHand + extra;
    this.onOrder = onOrder;
    this.position = this.onHand + onOrder + shelf.ordered;
    this.backorders = steady - (mean - shelf.demand.unitsPerDay * terms.leadTimeDays);
    this.lastOrderDays = shelf.bar ? 0 : (terms.lastBuyDay ?? Infinity) - shelf.context.asOf;
    this.hasPlanned = family.some(({ record }) => record.planned);
  }

  /** Returns the units ordered in the first year after today. */
  addMonths(total: Projection, starts: Day[]): number {
    const { terms, context, demand } = this.shelf;
    const { unitCost, leadTimeDays } = terms;
    const holdingRate = holdingRateOf(terms, context.settings);
    const arrivalMonth = starts.findIndex((day) => day - starts[0] > leadTimeDays) - 1;
    let bought = 0;
    let earlierStock = Math.max(0, this.onHand);
    let earlierMonth = -1;
    let firstYear = 0;
    for (let month = 0; month < MONTHS_AHEAD; month++) {
      const eventful = this.hasPlanned || month === arrivalMonth || month === arrivalMonth - 1;
      if (!eventful && !IS_WORKED_OUT[month]) continue;
      const days = starts[month + 1] - starts[0];
      const used = demand.over(days);
      const stock = this.stockAfter(days, used);
      const orderDays = Math.min(days, this.lastOrderDays);
      const ordered = Math.max(bought, this.orderedBy(orderDays, orderDays === days ? used : demand.over(orderDays)));
      const span = month - earlierMonth;
      const rise = (stock - earlierStock) / span;
      for (let at = earlierMonth + 1; at <= month; at++) {
        const atEnd = stock - rise * (month - at);
        total.purchases[at] += (unitCost * (ordered - bought)) / span;
        total.stockValue[at] += unitCost * atEnd;
        if (at < 12) total.firstYearHolding += (holdingRate * unitCost * (atEnd - rise / 2)) / 12;
      }
      if (month < 12) firstYear = ordered;
      bought = ordered;
      earlierStock = stock;
      earlierMonth = month;
    }
    total.purchases[0] += unitCost * this.shelf.ordered;
    total.boughtNow += unitCost * this.shelf.ordered;
    return firstYear;
  }

  addExcess(total: Projection): void {
    const { unitCost } = this.shelf.terms;
    const excess = Math.max(0, this.onHand - this.planned(Infinity) - this.top);
    const yearly = this.shelf.demand.unitsPerDay * DAYS_PER_YEAR;
    const usable = Math.min(excess, yearly * LONGEST_YEARS);
    total.excess += unitCost * excess;
    total.lastingExcess += unitCost * (excess - usable);
    if (usable > 0) total.excessYears += (unitCost * usable * usable) / yearly / 2;
  }

  /** `used` is the demand of those days. */
  private stockAfter(days: number, used: SpanDemand): number {
    const { demand, terms } = this.shelf;
    const lead = terms.leadTimeDays;
    const firm = this.planned(days);
    const arrived = days >= lead ? this.position : this.onHand + (this.onOrder * days) / lead;
    const left = used.leftOf(arrived - firm);
    const orderDays = days - lead;
    if (orderDays <= 0 || orderDays > this.lastOrderDays) return left;
    const usedBefore = demand.over(orderDays);
    const ordered = this.orderedBy(orderDays, usedBefore);
    const excessGone = usedBefore.chanceAbove(this.positionFor(orderDays) - this.reorderPoint - this.step - this.lot);
    return Math.max(left, this.position + ordered - firm - demand.unitsPerDay * days + this.backorders * excessGone);
  }

  /** The units ordered within so many days, whose demand is `used`. */
  private orderedBy(days: number, used: SpanDemand): number {
    if (days <= 0) return 0;
    const position = this.positionFor(days);
    const first = position - this.reorderPoint - this.step;
    const once = used.chanceAbove(first);
    const twice = used.chanceAbove(first + this.lot);
    return Math.max(
      0,
      this.lot * (once - twice) + (this.meanPosition - position) * twice + used.meanAbove(first + this.lot),
    );
  }

  /** Today's position, less the planned demand that orders within so many days have to meet. */
  private positionFor(days: number): number {
    return this.position - this.planned(days + this.shelf.terms.leadTimeDays);
  }

  private planned(days: number): number {
    return this.hasPlanned ? this.shelf.family.reduce((units, each) => units + each.plannedWithin(days), 0) : 0;
  }
}
