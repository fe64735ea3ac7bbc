import {
  type Day,
  lotsToOrder,
  type PartTerms,
  QUANTITY_TOLERANCE,
  roundQuantity,
  type StockLevel,
  type StockRule,
} from '@sparewise/domain';

/**
 * The stock of one part at one site, stepped through time under continuous review. Unmet demand waits, an order
 * arrives exactly one lead time after it is placed, and open orders count in the inventory position.
 */
export class StockPoint {
  /** Units on hand, less backorders. */
  net: number;
  private position: number;
  private readonly inbound: { day: Day; quantity: number }[] = [];
  private arrived = 0;

  /** Without an opening level, a stocked site starts full: reorder point plus one lot. */
  constructor(
    private readonly rule: StockRule,
    private readonly terms: PartTerms,
    start: Day,
    opening?: StockLevel,
  ) {
    const full = rule.stocked ? rule.reorderPoint + rule.orderQuantity : 0;
    this.net = this.position = opening ? opening.onHand - opening.reserved : full;
    if (opening && opening.onOrder > 0) this.order(start, opening.onOrder);
  }

  /** When the next open order arrives. */
  get nextArrival(): Day {
    return this.arrived < this.inbound.length ? this.inbound[this.arrived].day : Infinity;
  }

  receiveNext(): void {
    this.net = roundQuantity(this.net + this.inbound[this.arrived++].quantity);
  }

  /** Takes a withdrawal, and returns how much of it was on hand. */
  withdraw(quantity: number): number {
    const supplied = this.net >= quantity - QUANTITY_TOLERANCE ? quantity : Math.max(this.net, 0);
    this.net = roundQuantity(this.net - quantity);
    this.position = roundQuantity(this.position - quantity);
    return supplied;
  }

  /** Orders what the rule calls for, and returns the quantity. */
  replenish(day: Day): number {
    const quantity = this.rule.stocked
      ? lotsToOrder(this.rule, this.position) * this.rule.orderQuantity
      : purchaseFor(-this.position, this.terms);
    if (quantity > 0) this.order(day, quantity);
    return quantity;
  }

  private order(day: Day, quantity: number): void {
    this.position = roundQuantity(this.position + quantity);
    this.inbound.push({ day: day + this.terms.leadTimeDays, quantity });
  }
}

/** The least that the supplier will sell to meet a need. */
function purchaseFor(need: number, { minOrder = 0, packSize }: PartTerms): number {
  if (need <= QUANTITY_TOLERANCE) return 0;
  const quantity = Math.max(need, minOrder);
  return packSize ? Math.ceil(quantity / packSize - QUANTITY_TOLERANCE) * packSize : quantity;
}
