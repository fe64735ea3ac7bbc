import { type Day, lotsToOrder, type PartRecord, type Site, type StockRule } from '@sparewise/domain';
import { sellable } from '@sparewise/engine-orders';
import type { Service } from './service';
import { StockPoint } from './stock-point';
import { sourceSites } from './supply';

/** What happened at one site over some days. */
export interface SiteReplay extends Service {
  /** Units on hand here or on their way from another site, averaged over time. */
  averageStock: number;
  /** From the supplier. */
  orders: number;
  orderedUnits: number;
  /** Withdrawals and lots sent here from another site. */
  transfers: number;
}

export function emptyReplay(): SiteReplay {
  return {
    lines: 0,
    filledLines: 0,
    localLines: 0,
    units: 0,
    filledUnits: 0,
    waitedDays: 0,
    averageStock: 0,
    orders: 0,
    orderedUnits: 0,
    transfers: 0,
  };
}

/** Hears of each change in a site's stock. `short` marks a withdrawal that had to wait. */
export type StockListener = (siteIndex: number, day: Day, net: number, short: boolean) => void;

export interface SimulationSetUp {
  /** Period p runs from `bounds[p]` up to `bounds[p + 1]`. Days before the first are a warm-up. */
  bounds: Day[];
  /** Each site's units on hand, less backorders, at the start. */
  opening: number[];
  /** For their transfer times. */
  sites?: Site[];
  hear?: StockListener;
  /** Hears of each delivery from the supplier, when its day is settled. */
  hearDelivery?: (siteIndex: number, day: Day, quantity: number) => void;
}

/**
 * One part at all of its sites under continuous review, told of events in the order of their days. An order on the
 * supplier arrives one lead time later. One on another site leaves when all of it is there, and takes the receiving
 * site's transfer time. Without rules nothing is ordered, and deliveries are whatever `expect` is told.
 */
export class Simulation {
  /** By period and site. */
  readonly results: SiteReplay[][];
  readonly points: StockPoint[];
  private readonly bounds: Day[];
  private readonly end: Day;
  private readonly travelDays: number[];
  private readonly hear?: StockListener;
  private readonly hearDelivery: SimulationSetUp['hearDelivery'];
  /** Takes what happens before the first period, and is never read. */
  private readonly warmUp = emptyReplay();
  private rules?: StockRule[];
  private sources: (number | undefined)[] = [];
  private period = 0;
  private clock: Day;

  constructor(
    private readonly part: PartRecord,
    { bounds, opening, sites, hear, hearDelivery }: SimulationSetUp,
  ) {
    this.bounds = bounds;
    this.clock = bounds[0];
    this.end = bounds[bounds.length - 1];
    this.hear = hear;
    this.hearDelivery = hearDelivery;
    this.points = opening.map((net) => new StockPoint(net));
    this.results = bounds.slice(1).map(() => opening.map(emptyReplay));
    this.travelDays = part.sites.map(({ site }) => sites?.find((each) => each.site === site)?.transferDays ?? 0);
  }

  /** A delivery from the supplier that is already settled. */
  expect(site: number, day: Day, quantity: number): void {
    this.points[site].order(quantity);
    this.points[site].expect(day, quantity);
    this.hearDelivery?.(site, day, quantity);
  }

  /** From this day on these rules order, and they look at every site at once. */
  adopt(rules: StockRule[], day: Day): void {
    this.advanceTo(day);
    this.rules = rules;
    this.sources = sourceSites(this.part, rules);
    for (let site = 0; site < rules.length; site++) this.review(site, day);
  }

  /** A site that keeps none uses what it has left, and otherwise draws on its source. */
  withdraw(site: number, day: Day, quantity: number): void {
    this.advanceTo(day);
    let holder = site;
    while (!this.rules?.[holder].stocked && this.points[holder].net < quantity && this.sources[holder] !== undefined)
      holder = this.sources[holder] as number;
    const result = this.resultOn(day, site);
    const travel = holder === site ? 0 : this.travelDays[site];
    const point = this.points[holder];
    const supplied = point.withdraw(quantity, day, (whole) => (result.waitedDays += whole - day + travel));
    result.lines += 1;
    result.filledLines += Number(supplied === quantity);
    result.localLines += Number(supplied === quantity && holder === site);
    result.transfers += Number(holder !== site);
    result.units += quantity;
    result.filledUnits += supplied;
    this.hear?.(holder, day, point.net, supplied < quantity);
    this.review(holder, day);
  }

  /** Stock that leaves for another cause than a withdrawal. */
  remove(site: number, day: Day, quantity: number): void {
    this.advanceTo(day);
    this.points[site].withdraw(quantity, day, () => undefined);
  }

  /** Runs to the end, and on until every withdrawal that an open order will meet has had its wait. */
  finish(): SiteReplay[][] {
    this.advanceTo(this.end - 1e-9);
    this.holdUntil(this.end);
    this.points.forEach(({ net }, site) => this.hear?.(site, this.end - 1, net, false));
    this.advanceTo(Number.MAX_VALUE);
    for (const point of this.points) point.giveUp(this.end);
    return this.results;
  }

  private review(site: number, day: Day): void {
    if (!this.rules) return;
    const rule = this.rules[site];
    const point = this.points[site];
    const source = this.sources[site];
    const { terms } = this.part.sites[site];
    const missing = source === undefined ? sellable(-point.position, terms) : -point.position;
    const quantity = rule.stocked ? lotsToOrder(rule, point.position) * rule.orderQuantity : missing;
    if (quantity <= 0) return;
    const result = this.resultOn(day, site);
    if (source === undefined) {
      result.orders += 1;
      result.orderedUnits += quantity;
      return this.expect(site, day + terms.leadTimeDays, quantity);
    }
    result.transfers += 1;
    point.order(quantity);
    this.points[source].withdraw(quantity, day, (sent) => point.expect(sent + this.travelDays[site], quantity, true));
    this.hear?.(source, day, this.points[source].net, false);
    this.review(source, day);
  }

  private resultOn(day: Day, site: number): SiteReplay {
    return day < this.bounds[0] ? this.warmUp : this.results[this.period][site];
  }

  private advanceTo(day: Day): void {
    const { points } = this;
    for (;;) {
      let first = 0;
      for (let site = 1; site < points.length; site++)
        if (points[site].nextArrival < points[first].nextArrival) first = site;
      const arrival = points[first].nextArrival;
      if (arrival > day) return this.holdUntil(day);
      this.holdUntil(arrival);
      points[first].receiveNext();
      if (arrival < this.end) this.hear?.(first, arrival, points[first].net, false);
    }
  }

  private holdUntil(day: Day): void {
    const { bounds, points } = this;
    while (this.clock < Math.min(day, this.end)) {
      const from = bounds[this.period];
      const to = bounds[this.period + 1];
      const share = (Math.min(day, to) - this.clock) / (to - from);
      for (let site = 0; site < points.length; site++)
        this.results[this.period][site].averageStock +=
          share * (Math.max(0, points[site].net) + points[site].inTransit);
      this.clock = Math.min(day, to);
      if (this.clock === to && to < this.end) this.period += 1;
    }
  }
}
