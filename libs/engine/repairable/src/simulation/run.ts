import { type NetworkNode, PERIOD_DAYS } from '@sparewise/domain';
import { drawExponential } from '@sparewise/engine-statistics';
import type { PartScript, Route } from './script';
import { type Stage, Stores } from './stores';

type Repair = NonNullable<Route['repair']>;

/** A repair centre works through its hours first come, first served. */
export interface Queue {
  hoursPerDay: number;
  freeOn: number;
  repairs: number;
  daysQueued: number;
}

/** One play of a plan, unit by unit. */
export class Run {
  /** The days that bases waited, in each step of the horizon. */
  readonly daysWaited: number[];
  readonly queues = new Map<string, Queue>();
  private readonly stores = new Map<string, Stores>();
  private readonly stepDays: number;
  private waiting = 0;
  private countedUntil = 0;

  constructor(
    private readonly stage: Stage,
    { scripts, nodes, steps }: { scripts: PartScript[]; nodes: NetworkNode[]; steps: number },
    startsFromStock: boolean,
  ) {
    this.daysWaited = new Array<number>(steps).fill(0);
    this.stepDays = (stage.intervals * stage.intervalDays) / steps;
    for (const { node, hoursPerMonth } of nodes) {
      if (hoursPerMonth)
        this.queues.set(node, { hoursPerDay: hoursPerMonth / PERIOD_DAYS.month, freeOn: 0, repairs: 0, daysQueued: 0 });
    }
    for (const script of scripts) {
      const stores = new Stores(script, stage);
      this.stores.set(script.part, stores);
      if (startsFromStock) stores.open();
      else stores.fill();
      for (const route of script.routes) this.scheduleFailures(script, stores, route);
    }
  }

  play(): void {
    this.stage.calendar.runUntil(this.stage.intervals * this.stage.intervalDays);
    this.count(0);
  }

  private scheduleFailures(script: PartScript, stores: Stores, route: Route): void {
    const { calendar, random, intervalDays } = this.stage;
    const [meanDays, end] = [intervalDays / route.failures, (route.interval + 1) * intervalDays];
    const next = (delay: number): void => {
      const days = delay + drawExponential(random, meanDays);
      if (calendar.now + days < end) calendar.after(days, fail);
    };
    const fail = (): void => {
      next(0);
      this.fail(script, stores, route);
    };
    next(route.interval === 0 ? 0 : route.interval * intervalDays - calendar.now);
  }

  private count(change: number): void {
    const { now } = this.stage.calendar;
    for (let step = Math.floor(this.countedUntil / this.stepDays); step < this.daysWaited.length; step++) {
      const until = Math.min(now, (step + 1) * this.stepDays);
      if (until > this.countedUntil) {
        this.daysWaited[step] += this.waiting * (until - this.countedUntil);
        this.countedUntil = until;
      }
      if (until === now) break;
    }
    this.waiting += change;
  }

  private readonly running = (): void => this.count(-1);

  private fail(script: PartScript, stores: Stores, route: Route): void {
    const { calendar, random } = this.stage;
    this.count(1);
    const repair = random() < route.repairability ? route.repair : undefined;
    const store = stores.byNode.get(route.servedBy ?? '');
    if (store && repair?.backTo !== route.base) {
      // The replacement is asked for first, so that a shelf knows of it when it weighs a loan.
      if (store.central && repair?.backTo !== route.servedBy) stores.replace(store);
      store.shelf.draw(() => calendar.after(route.deliveryDays, this.running));
    }
    if (!repair) {
      if (store) calendar.after(route.verdictDays, () => stores.lose(store.central ?? store));
      return;
    }
    const sendBack = (): void => {
      const shelf = stores.byNode.get(repair.backTo)?.shelf;
      if (shelf) shelf.expect(repair.daysBack);
      else calendar.after(repair.daysBack, this.running);
    };
    calendar.after(route.verdictDays + repair.daysThere, () =>
      this.fetchComponents(script, repair, () => calendar.after(this.queue(repair) + repair.days, sendBack)),
    );
  }

  private fetchComponents({ components }: PartScript, { store }: Repair, ready: () => void): void {
    if (!store || components.length === 0) return ready();
    const { calendar, random } = this.stage;
    let missing = 1;
    const arrive = (): void => void (--missing === 0 && ready());
    for (const { component, quantity } of components) {
      const stores = this.stores.get(component);
      const central = stores?.byNode.get(store.central);
      if (!stores || !central) continue;
      for (let left = Math.floor(quantity + random()); left > 0; left--) {
        missing++;
        central.shelf.draw(() => calendar.after(store.days, arrive));
        stores.lose(central);
      }
    }
    arrive();
  }

  /** The days until the centre has hours for this repair. It has no backlog before the first day. */
  private queue({ centre, hours }: Repair): number {
    const queue = this.queues.get(centre);
    const { now } = this.stage.calendar;
    if (!queue || now < 0) return 0;
    const days = Math.max(0, queue.freeOn - now);
    queue.freeOn = now + days + hours / queue.hoursPerDay;
    queue.repairs++;
    queue.daysQueued += days;
    return days;
  }
}
