import {
  type DatedQuantities,
  type Day,
  lotsToOrder,
  type MovementType,
  type PartTerms,
  type PlanContext,
  type ReorderRule,
  type StockLevel,
} from '@sparewise/domain';
import { drawNormal, type Random } from '@sparewise/engine-statistics';

export interface Booking {
  day: Day;
  type: MovementType;
  quantity: number;
  dueDay?: Day;
}

const SHARE_RETURNED = 0.025;

/** The issues inside the history, and a few returns of what a job did not need. Oldest first. */
export function bookUsage(random: Random, demand: DatedQuantities, { historyStart, asOf }: PlanContext): Booking[] {
  const bookings: Booking[] = [];
  demand.days.forEach((day, at) => {
    if (day < historyStart) return;
    const quantity = demand.quantities[at];
    bookings.push({ day, type: 'issue', quantity });
    if (random() >= SHARE_RETURNED) return;
    const returnDay = day + 1 + Math.floor(random() * 10);
    if (returnDay <= asOf)
      bookings.push({ day: returnDay, type: 'return', quantity: Math.ceil(quantity * random()) || 1 });
  });
  return bookings.sort(byDay);
}

export function byDay(a: Booking, b: Booking): number {
  return a.day - b.day;
}

/** What a booking takes out of stock. */
export function outflow({ type, quantity }: Booking): number {
  return type === 'return' ? -quantity : quantity;
}

/** Runs a store under its rule, or buys for each job without one, and gives the purchases and the closing stock. */
export function runStore(
  random: Random,
  usage: Booking[],
  { rule, terms, asOf }: { rule?: ReorderRule; terms: PartTerms; asOf: Day },
): { purchases: Booking[]; stock: StockLevel } {
  const acting = rule ?? { stocked: true, reorderPoint: -1, orderQuantity: 1 };
  const purchases: Booking[] = [];
  let position = acting.reorderPoint + acting.orderQuantity;
  let onOrder = 0;
  for (const booking of usage) {
    position -= outflow(booking);
    const quantity = lotsToOrder(acting, position) * acting.orderQuantity;
    if (quantity === 0) continue;
    position += quantity;
    purchases.push({ day: booking.day, type: 'order', quantity });
    const delay = (terms.leadTimeDeviationDays ?? 0) * drawNormal(random);
    const arrival = booking.day + Math.max(1, Math.round(terms.leadTimeDays + delay));
    if (arrival <= asOf) purchases.push({ day: arrival, type: 'receipt', quantity });
    else onOrder += quantity;
  }
  const net = position - onOrder;
  return { purchases, stock: { onHand: Math.max(0, net), onOrder, reserved: Math.max(0, -net) } };
}
