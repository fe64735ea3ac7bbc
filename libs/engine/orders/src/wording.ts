import { roundQuantity } from '@sparewise/domain';
import type { Shelf } from './shelf';

export const share = (chance: number): string => `${Math.min(chance < 1 ? 99 : 100, Math.round(100 * chance))}%`;

export const about = (amount: number): number => Number(amount >= 10 ? amount.toFixed(0) : amount.toPrecision(2));

/** The terms of the inventory position, such as "2 on hand, 1 reserved". */
export function describeStock(shelf: Shelf): string {
  const { stock } = shelf.record;
  const { onHand = 0, reserved = 0 } = stock ?? {};
  const sent = roundQuantity(onHand - reserved - shelf.free);
  const term = (units: number, name: string): string => (units > 0 ? `, ${roundQuantity(units)} ${name}` : '');
  const opening = !stock ? 'Not in the stock list' : onHand < 0 ? `${-onHand} backordered` : `${onHand} on hand`;
  return (
    opening +
    term(shelf.onOrder, 'on order') +
    term(shelf.incoming, 'coming by transfer') +
    term(reserved, 'reserved') +
    term(roundQuantity(sent + shelf.owed), 'for other sites') +
    term(shelf.plannedSoon, 'planned')
  );
}

/** Why the shelf needs more. */
export function describeNeed(shelf: Shelf): string {
  const { rule, position } = shelf;
  return rule.stocked
    ? `${describeStock(shelf)}: a position of ${position} against a reorder point of ${rule.reorderPoint}.`
    : `${describeStock(shelf)}: ${-position} short, and none is kept here.`;
}

/** A warning against buying twice. Undefined where the ledger and the stock list agree. */
export function describeUnreceived({ record: { unreceived }, onOrder }: Shelf): string | undefined {
  return unreceived && onOrder === 0
    ? `Check first: the ledger shows ${unreceived} ordered and not yet received, but the stock list has no on_order for it.`
    : undefined;
}
