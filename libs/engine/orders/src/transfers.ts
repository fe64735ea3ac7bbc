import { type Order, type PredecessorStock, roundQuantity, toIsoDate } from '@sparewise/domain';
import { planMoves } from '@sparewise/engine-rebalancing';
import { waitAvoided } from './purchase';
import type { Shelf } from './shelf';
import { describeNeed } from './wording';

/** Books a transfer to the shelf, and lists it unless the shelf is unlisted. */
function receive(orders: Order[], taker: Shelf, quantity: number, reason: () => string, origin: Partial<Order>): void {
  if (!taker.unlisted) {
    const order = taker.order('transfer', quantity, reason(), origin);
    order.needBy = toIsoDate(taker.needBy);
    order.urgency = taker.weight * waitAvoided(taker, taker.position, quantity);
    orders.push(order);
  }
  taker.incoming = roundQuantity(taker.incoming + quantity);
}

/** Meets the shelf's need from what is left of superseded parts, that at its own site first. It uses up `left`. */
export function usePredecessors(orders: Order[], shelf: Shelf, left: PredecessorStock[]): void {
  if (left.length === 0) return;
  const elsewhere = ({ site }: PredecessorStock): number => Number(site !== shelf.site);
  for (const old of left.toSorted((a, b) => elsewhere(a) - elsewhere(b))) {
    const quantity = Math.min(old.quantity, shelf.need);
    if (quantity <= 0) continue;
    const reason = (): string => `${describeNeed(shelf)} Use up ${old.part}, which this part replaces, before buying.`;
    old.quantity = roundQuantity(old.quantity - quantity);
    receive(orders, shelf, quantity, reason, { from: old.site, fromPart: old.part });
  }
}

/** The moves of moves.csv: spare stock covers shortfalls, and a site that is to keep none sends on what it has. */
export function moveSurplus(orders: Order[], shelves: Shelf[]): void {
  if (shelves.length < 2 || !shelves.some(({ free, rule }) => free > (rule.stocked ? rule.reorderPoint : 0))) return;
  const { part, context } = shelves[0];
  const stocks = shelves.map(({ free, onOrder, incoming }) => ({
    onHand: free,
    onOrder: onOrder + incoming,
    reserved: 0,
  }));
  const at = (name: string): Shelf => shelves[shelves.findIndex(({ site }) => site === name)];
  for (const { from, to, quantity, reason } of planMoves(part, shelves, context, stocks)) {
    const giver = at(from);
    giver.free = roundQuantity(giver.free - quantity);
    receive(orders, at(to), quantity, () => reason, { from });
  }
}

/** A branch's order on its source. What the source lacks is owed, and so enters the source's own order. */
export function replenish(orders: Order[], shelf: Shelf, source: Shelf): void {
  const { need } = shelf;
  if (need <= 0) return;
  const sent = Math.max(0, Math.min(need, source.free));
  const rest = roundQuantity(need - sent);
  const reason = (): string =>
    `${describeNeed(shelf)} ${source.site} supplies it${rest > 0 ? `, and owes ${rest} more` : ''}.`;
  if (sent > 0) receive(orders, shelf, sent, reason, { from: source.site });
  source.free = roundQuantity(source.free - sent);
  source.owed += rest;
  shelf.ordered += rest;
}
