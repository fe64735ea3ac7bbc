import { type Day, QUANTITY_TOLERANCE, roundQuantity } from '@sparewise/domain';

/** A request that stock could not cover. `done` is called on the day its last unit is there. */
interface Backorder {
  missing: number;
  done: (day: Day) => void;
}

/** The stock of one part at one site, stepped through time. Unmet demand waits, first come first served. */
export class StockPoint {
  /** Net stock plus open orders. */
  position: number;
  /** Units on their way from another site, which are the firm's stock too. */
  inTransit = 0;
  private readonly inbound: { day: Day; quantity: number; transfer: boolean }[] = [];
  private readonly backorders: Backorder[] = [];

  /** `net` is the units on hand, less backorders. */
  constructor(public net: number) {
    this.position = net;
    if (net < 0) this.backorders.push({ missing: -net, done: () => undefined });
  }

  /** When the next delivery comes. */
  get nextArrival(): Day {
    return this.inbound.length > 0 ? this.inbound[0].day : Infinity;
  }

  /** Counts an order in the position. `expect` says when it comes. */
  order(quantity: number): void {
    this.position = roundQuantity(this.position + quantity);
  }

  expect(day: Day, quantity: number, transfer = false): void {
    const { inbound } = this;
    let at = inbound.length;
    for (; at > 0 && inbound[at - 1].day > day; at--) inbound[at] = inbound[at - 1];
    inbound[at] = { day, quantity, transfer };
    if (transfer) this.inTransit += quantity;
  }

  receiveNext(): void {
    const { day, quantity, transfer } = this.inbound[0];
    this.inbound.shift();
    if (transfer) this.inTransit = roundQuantity(this.inTransit - quantity);
    this.net = roundQuantity(this.net + quantity);
    for (let left = quantity; left > 0 && this.backorders.length > 0;) {
      const first = this.backorders[0];
      const given = Math.min(left, first.missing);
      left = roundQuantity(left - given);
      first.missing = roundQuantity(first.missing - given);
      if (first.missing <= 0) this.backorders.shift()?.done(day);
    }
  }

  /** Takes a request, and returns how much of it was on hand. `done` hears when all of it is. */
  withdraw(quantity: number, day: Day, done: (day: Day) => void): number {
    const supplied = this.net >= quantity - QUANTITY_TOLERANCE ? quantity : Math.max(this.net, 0);
    this.net = roundQuantity(this.net - quantity);
    this.position = roundQuantity(this.position - quantity);
    if (supplied === quantity) done(day);
    else this.backorders.push({ missing: roundQuantity(quantity - supplied), done });
    return supplied;
  }

  /** Ends the wait of whatever no delivery will meet. */
  giveUp(day: Day): void {
    for (const { done } of this.backorders.splice(0)) done(day);
  }
}
