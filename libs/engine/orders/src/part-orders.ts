import type { ForecastPart, Order, OrderList, PlanContext, PredecessorStock, StockRule } from '@sparewise/domain';
import { LAST_BUY_DUE_DAYS, lastBuy } from './last-buy';
import { expedite, trimOpenOrders } from './open-orders';
import { purchase } from './purchase';
import { type Shelf, shelvesOf } from './shelf';
import { shortageOf } from './shortage';
import { moveSurplus, replenish, usePredecessors } from './transfers';

export function isCounted({ sites }: ForecastPart, { stockListed }: PlanContext): boolean {
  return stockListed === true || sites.some(({ stock }) => stock);
}

function isLastBuyOpen({ terms, part, context }: Shelf): boolean {
  return (
    (terms.lastBuyDay ?? -Infinity) >= context.asOf && terms.status !== 'blocked' && part.supersededBy === undefined
  );
}

function fromSupplier(orders: Order[], shelf: Shelf, predecessorUnits: number): void {
  const { terms, context } = shelf;
  const { lastBuyDay = -Infinity } = terms;
  const lastBuyOpen = isLastBuyOpen(shelf);
  const replaced = lastBuyOpen && lastBuyDay - context.asOf <= LAST_BUY_DUE_DAYS;
  const regular = shelf.bar || replaced ? undefined : purchase(shelf);
  if (regular) orders.push(regular);
  if (lastBuyOpen) orders.push(lastBuy(shelf, lastBuyDay, predecessorUnits));
}

/**
 * Settles a part's shelves under one rule for each: predecessors' stock first, then surplus at other sites, then each
 * branch's order on its source, and only then the supplier. The shelves are left as the orders make them.
 */
export function settle(shelves: Shelf[]): Order[] {
  const { part } = shelves[0];
  const movable = part.supersededBy === undefined && shelves.every(({ terms }) => terms.status !== 'blocked');
  const old = movable ? (part.predecessorStock ?? []).map((stock) => ({ ...stock })) : [];
  const orders: Order[] = [];
  if (movable) {
    for (const shelf of shelves) usePredecessors(orders, shelf, old);
    moveSurplus(orders, shelves);
  }
  for (const { source, family } of shelves) {
    if (source) continue;
    for (let at = family.length - 1; at >= 0; at--) restock(orders, family[at], movable, old);
  }
  return orders;
}

function restock(orders: Order[], shelf: Shelf, movable: boolean, old: PredecessorStock[]): void {
  if (shelf.source) {
    if (movable) replenish(orders, shelf, shelf.source);
  } else {
    usePredecessors(orders, shelf, old);
    const central = shelf.site === shelf.part.centralSite;
    fromSupplier(orders, shelf, central ? old.reduce((total, { quantity }) => total + quantity, 0) : 0);
  }
  if (shelf.ordered === 0) trimOpenOrders(orders, shelf);
  if (movable && !shelf.unlisted) expedite(orders, shelf);
}

/** A last buy that is missed cannot be made up for, so it is listed even where the stock is unknown. */
function uncountedLastBuys(part: ForecastPart, rules: StockRule[], context: PlanContext): Order[] {
  if (part.sites.every(({ terms }) => terms.lastBuyDay === undefined)) return [];
  const shelves = shelvesOf(part, rules, context);
  return shelves
    .filter((shelf) => !shelf.source && isLastBuyOpen(shelf))
    .map((shelf) => lastBuy(shelf, shelf.terms.lastBuyDay ?? context.asOf, 0))
    .map((order) => ({
      ...order,
      reason: `${order.reason} There is no stock list: take what you have off this quantity.`,
    }));
}

/** Adds one part's orders and shortages to the list. `rules` follow the order of its sites. */
function addOrders(list: OrderList, part: ForecastPart, rules: StockRule[], context: PlanContext): void {
  if (part.sites.some(({ held }) => held !== undefined)) return void (list.held += rules.length);
  if (!isCounted(part, context)) {
    list.uncounted += rules.length;
    return void list.orders.push(...uncountedLastBuys(part, rules, context));
  }
  const shelves = shelvesOf(part, rules, context);
  const place = ({ site }: Order): number => shelves.findIndex((shelf) => shelf.site === site);
  for (const order of settle(shelves).sort((a, b) => place(a) - place(b))) {
    order.urgency = Math.round(order.urgency * 1e4) / 1e4;
    list.orders.push(order);
  }
  if (part.supersededBy !== undefined) return;
  for (const shelf of shelves) {
    const shortage = shortageOf(shelf);
    if (shortage) list.shortages.push(shortage);
  }
}

/** Today's orders for some parts, in their order. `rules` are by part and site. */
export function planOrders(parts: ForecastPart[], rules: StockRule[][], context: PlanContext): OrderList {
  const list: OrderList = { orders: [], shortages: [], uncounted: 0, held: 0 };
  parts.forEach((part, at) => addOrders(list, part, rules[at], context));
  return list;
}
