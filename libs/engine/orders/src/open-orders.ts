import { type Day, DAYS_PER_YEAR, type Order, roundQuantity, toIsoDate } from '@sparewise/domain';
import { PUT_OFF_DAYS } from './purchase';
import type { Shelf } from './shelf';
import { describeStock, share } from './wording';

/** Chasing a supplier is worth the call when a shortage is more likely than not. */
const EXPEDITE_FROM = 0.5;
/** What is not needed within a year is cancelled. What is, is only moved. */
const DEFER_WITHIN_DAYS = DAYS_PER_YEAR;

/**
 * When the first open order should arrive. The open ones are taken to be the latest in the ledger. Where it has none
 * that is still under way, half a lead time is left.
 */
export function dueDay({ record: { orders }, onOrder, leadDays, context: { asOf } }: Shelf): Day {
  let placed = -Infinity;
  let open = onOrder;
  for (let at = (orders?.days.length ?? 0) - 1; orders && at >= 0 && open > 0; at--) {
    placed = orders.days[at];
    open -= orders.quantities[at];
  }
  return Math.ceil(placed + leadDays > asOf ? placed + leadDays : asOf + leadDays / 2);
}

/** Asks for as much of the open orders as is expected to be missing before they come. */
export function expedite(orders: Order[], shelf: Shelf): void {
  if (shelf.onOrder <= 0) return;
  const days = dueDay(shelf) - shelf.context.asOf;
  const there = shelf.free + shelf.incoming - shelf.owed;
  const units = there - shelf.plannedWithin(days);
  const demand = shelf.demand.over(days);
  const chance = demand.chanceAbove(units);
  if (chance < EXPEDITE_FROM) return;
  const lot = shelf.terms.packSize ?? shelf.part.forecast.model.step;
  const quantity = Math.min(shelf.onOrder, roundQuantity(Math.ceil(demand.shortOf(units) / chance / lot) * lot));
  const risk = there < 0 ? 'Demand is waiting for' : `The chance is ${share(chance)} that it runs short before`;
  const reason = `${describeStock(shelf)}. ${risk} the delivery, expected about ${toIsoDate(dueDay(shelf))}.`;
  const urgency = shelf.weight * days * shelf.demand.linesWaiting(units, days / 2);
  const needBy = toIsoDate(Math.min(dueDay(shelf), shelf.runsOutOn(there)));
  orders.push(shelf.order('expedite', quantity, reason, { needBy, urgency }));
}

/** Defers or cancels the open orders that lift the position above the most that the rule holds. */
export function trimOpenOrders(orders: Order[], shelf: Shelf): void {
  const { rule, terms, onOrder, part } = shelf;
  // Where no more can be had, what is on order may be the last buy.
  if (onOrder <= 0 || (terms.lastBuyDay !== undefined && terms.status !== 'blocked')) return;
  const unwanted = terms.status === 'blocked' || part.supersededBy !== undefined;
  const top = rule.stocked && !unwanted ? rule.reorderPoint + rule.orderQuantity : 0;
  const pack = terms.packSize ?? part.forecast.model.step;
  const packs = (units: number): number => roundQuantity(Math.max(0, Math.floor(units / pack + 1e-6)) * pack);
  const above = shelf.position - top;
  // An order for the least that the supplier sells cannot be made smaller.
  const keep = above < onOrder ? (terms.minOrder ?? 0) : 0;
  const surplus = above >= onOrder ? onOrder : packs(Math.min(above, onOrder - keep));
  if (surplus <= 0) return;
  const later = shelf.plannedWithin(Infinity) - shelf.plannedSoon;
  const used = unwanted ? 0 : later + shelf.demand.unitsPerDay * DEFER_WITHIN_DAYS;
  const cancelled = above - used >= surplus ? surplus : Math.min(surplus, packs(above - used));
  if (!shelf.unlisted) listTrim(orders, shelf, { top, above, surplus, cancelled, unwanted });
  if (cancelled > 0) shelf.onOrder = roundQuantity(onOrder - cancelled);
}

/** The position is `above` the `top` level. Of the open orders `surplus` can go, and what is not cancelled may be deferred. */
function listTrim(
  orders: Order[],
  shelf: Shelf,
  {
    top,
    above,
    surplus,
    cancelled,
    unwanted,
  }: Record<'top' | 'above' | 'surplus' | 'cancelled', number> & { unwanted: boolean },
): void {
  const { rule, context } = shelf;
  const deferred = roundQuantity(surplus - cancelled);
  const over = `${describeStock(shelf)}: ${roundQuantity(above)} above ${top > 0 ? `the top level of ${top}` : 'what is needed'}.`;
  const runsLow = shelf.runsOutOn(
    shelf.position + shelf.plannedSoon - surplus - (rule.stocked ? rule.reorderPoint : 0),
  );
  if (deferred > 0 && runsLow > dueDay(shelf) + PUT_OFF_DAYS) {
    const needBy = toIsoDate(Math.min(runsLow, context.asOf + Math.floor(DEFER_WITHIN_DAYS)));
    orders.push(shelf.order('defer', deferred, `${over} These are not needed before ${needBy}.`, { needBy }));
  }
  if (cancelled > 0) {
    const why = unwanted ? `${shelf.bar}.` : 'These would not be used within a year.';
    orders.push(shelf.order('cancel', cancelled, `${over} ${why}`));
  }
}
