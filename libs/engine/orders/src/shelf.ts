import {
  type Day,
  type ForecastPart,
  lotsToOrder,
  type Order,
  type OrderAction,
  type PartTerms,
  type PlanContext,
  QUANTITY_TOLERANCE,
  roundQuantity,
  type SiteRecord,
  type StockRule,
  toIsoDate,
  waitWeight,
} from '@sparewise/domain';
import { DemandAhead } from './demand-ahead';

/** A list that is worked through once a week must reach a week ahead. */
const LOOK_AHEAD_DAYS = 7;

export const cents = (amount: number): number => Math.round(amount * 100) / 100 + 0;

/** The least that the supplier will sell to meet a need. */
export function sellable(need: number, { minOrder = 0, packSize }: PartTerms): number {
  if (need <= QUANTITY_TOLERANCE) return 0;
  const quantity = Math.max(need, minOrder);
  return roundQuantity(packSize ? Math.ceil(quantity / packSize - QUANTITY_TOLERANCE) * packSize : quantity);
}

/** One part's stock at one site while its orders are worked out. Quantities are in the part's unit. */
export class Shelf {
  readonly site: string;
  readonly terms: PartTerms;
  /** The shelf that supplies this one. Absent for the supplier. */
  source?: Shelf;
  readonly supplied: Shelf[] = [];
  /** This shelf and all that it supplies, directly or not, each before those that it supplies. */
  readonly family: Shelf[] = [];
  /** On hand, less reservations and what is sent away. Negative where demand waits. */
  free: number;
  /** From the supplier, or from the source. */
  onOrder: number;
  /** Transfers to here on this list. */
  incoming = 0;
  /** What other sites have asked for and cannot be sent yet. */
  owed = 0;
  /** What this list orders from the supplier or the source, beyond `incoming`. */
  ordered = 0;
  /** Only the quantities are wanted, as by a projection, so no order is ranked, dated or explained. */
  unlisted = false;
  private demandAhead?: DemandAhead;

  constructor(
    readonly part: ForecastPart,
    readonly index: number,
    readonly rule: StockRule,
    readonly context: PlanContext,
  ) {
    const { site, terms, stock } = part.sites[index];
    this.site = site;
    this.terms = terms;
    this.free = stock ? roundQuantity(stock.onHand - stock.reserved) : 0;
    this.onOrder = stock?.onOrder ?? 0;
  }

  get record(): SiteRecord {
    return this.part.sites[this.index];
  }

  get demand(): DemandAhead {
    return (this.demandAhead ??= new DemandAhead(
      this.part.forecast.model,
      this.family.map(({ index }) => index),
    ));
  }

  get transferDays(): number {
    return this.context.sites.find(({ site }) => site === this.site)?.transferDays ?? 0;
  }

  get leadDays(): number {
    return this.source ? this.transferDays : this.terms.leadTimeDays;
  }

  /** How much a day's wait counts. A part with a cost of downtime counts as vital. */
  get weight(): number {
    const { criticality, downtimeCostPerDay } = this.terms;
    return waitWeight(downtimeCostPerDay ? 'vital' : criticality, this.context.settings.optimal);
  }

  /** Why the supplier is not to be asked. Undefined where it may be. */
  get bar(): string | undefined {
    const { status, lastBuyDay } = this.terms;
    if (this.part.supersededBy !== undefined) return `It is superseded by ${this.part.supersededBy}`;
    if (status === 'blocked') return 'It is blocked';
    if (lastBuyDay !== undefined && lastBuyDay < this.context.asOf)
      return `The last day to order was ${toIsoDate(lastBuyDay)}`;
    return status === 'phase-out' ? 'It is being phased out' : undefined;
  }

  /** Planned demand here that falls due within so many days. */
  plannedWithin(days: number): number {
    const { planned } = this.record;
    if (!planned) return 0;
    const { asOf } = this.context;
    let units = 0;
    planned.days.forEach((day, at) => (units += day > asOf && day <= asOf + days ? planned.quantities[at] : 0));
    return Math.max(0, units);
  }

  /** The planned demand that has to be ordered for now. Behind a source, the supplier's lead time counts too. */
  get plannedSoon(): number {
    if (!this.record.planned) return 0;
    const lookAhead = this.context.settings.orders?.look_ahead_days ?? LOOK_AHEAD_DAYS;
    return this.plannedWithin(this.leadDays + (this.source?.leadDays ?? 0) + lookAhead);
  }

  get position(): number {
    return roundQuantity(this.free + this.onOrder + this.incoming + this.ordered - this.owed - this.plannedSoon);
  }

  /** What the rule orders at this position. */
  get need(): number {
    const { rule, position } = this;
    return rule.stocked ? roundQuantity(lotsToOrder(rule, position) * rule.orderQuantity) : Math.max(0, -position);
  }

  /** The day of the first withdrawal, planned or expected, that `units` cannot meet. */
  runsOutOn(units: number): Day {
    const { asOf } = this.context;
    if (units < 0) return asOf;
    const { unitsPerDay, meanSize } = this.demand;
    const expected = asOf + Math.ceil(Math.max(units, meanSize) / unitsPerDay);
    const planned = this.record.planned?.days.find((day) => this.plannedWithin(day - asOf) > units);
    return Math.min(expected, planned ?? Infinity);
  }

  /** When what is ordered now is needed: as stock and open orders run out, and no later than it would come. */
  get needBy(): Day {
    const units = this.free + this.onOrder - this.owed;
    const day = this.runsOutOn(units);
    return this.plannedSoon > units ? day : Math.min(day, this.context.asOf + Math.ceil(this.leadDays));
  }

  order(action: OrderAction, quantity: number, reason: string, more: Partial<Order> = {}): Order {
    const { part, description } = this.part;
    const { criticality, unitCost } = this.terms;
    const value = cents(quantity * unitCost);
    return { part, description, site: this.site, criticality, action, quantity, value, reason, urgency: 0, ...more };
  }
}

function drawsOn(shelf: Shelf | undefined, source: Shelf): boolean {
  return shelf !== undefined && (shelf === source || drawsOn(shelf.source, source));
}

function gather(shelf: Shelf, family: Shelf[]): void {
  family.push(shelf);
  for (const below of shelf.supplied) gather(below, family);
}

/** A part's shelves in the order of its sites, each tied to its source. A link that would close a circle is left out. */
export function shelvesOf(part: ForecastPart, rules: StockRule[], context: PlanContext): Shelf[] {
  const shelves = rules.map((rule, at) => new Shelf(part, at, rule, context));
  for (const shelf of shelves) {
    if (shelf.rule.suppliedFrom === undefined) continue;
    const source = shelves.find(({ site }) => site === shelf.rule.suppliedFrom);
    if (!source || drawsOn(source, shelf)) continue;
    shelf.source = source;
    source.supplied.push(shelf);
  }
  for (const shelf of shelves) gather(shelf, shelf.family);
  return shelves;
}
