import { type Order, roundQuantity, toIsoDate, type Tranche } from '@sparewise/domain';
import { sellable, type Shelf } from './shelf';
import { describeNeed, describeUnreceived } from './wording';

/** What a budget leaves out is taken to be bought a month later. */
export const PUT_OFF_DAYS = 30;
/** More slices would change a budget's choice little, and each is stored. */
const MOST_TRANCHES = 4;

/**
 * Days of waiting that `quantity` more, ordered now and not a month later, avoids on top of `position`. Between the
 * two arrivals W(position) withdrawals wait in place of W(position + quantity), taken at the middle of that month.
 */
export function waitAvoided({ demand, leadDays }: Shelf, position: number, quantity: number): number {
  const days = leadDays + PUT_OFF_DAYS / 2;
  return (
    PUT_OFF_DAYS * Math.max(0, demand.linesWaiting(position, days) - demand.linesWaiting(position + quantity, days))
  );
}

/** Cuts a purchase into whole lots: the first few singly, and the rest together. */
function tranchesOf(shelf: Shelf, quantity: number): Tranche[] {
  const { rule, terms, position, demand } = shelf;
  const lot = rule.stocked ? sellable(rule.orderQuantity, terms) : quantity;
  const slice = lot * Math.ceil(quantity / lot / MOST_TRANCHES);
  const untilNextMonth = demand.over(shelf.leadDays + PUT_OFF_DAYS);
  const tranches: Tranche[] = [];
  for (let bought = 0; bought < quantity;) {
    const size = roundQuantity(quantity - bought < slice + lot / 2 ? quantity - bought : slice);
    const next = {
      quantity: size,
      waitDays: roundQuantity(waitAvoided(shelf, position + bought, size)),
      risk: roundQuantity(untilNextMonth.chanceAbove(position + bought)),
    };
    tranches.push(next);
    // A slice that is worth more than the one before it can only be had with that one.
    while (tranches.length > 1) {
      const [earlier, later] = tranches.slice(-2);
      if (later.waitDays / later.quantity <= earlier.waitDays / earlier.quantity) break;
      earlier.quantity = roundQuantity(earlier.quantity + later.quantity);
      earlier.waitDays += later.waitDays;
      tranches.pop();
    }
    bought = roundQuantity(bought + size);
  }
  return tranches;
}

/**
 * The most to buy of a part that spoils: what is expected to be used by the end of its shelf life, and at least what
 * lifts the position to one withdrawal.
 */
export function freshLimit(shelf: Shelf): number {
  const { terms, demand, position, part } = shelf;
  if (terms.shelfLifeDays === undefined) return Infinity;
  const used = Math.max(demand.unitsPerDay * (terms.leadTimeDays + terms.shelfLifeDays), demand.meanSize);
  const { step } = part.forecast.model;
  return Math.max(0, roundQuantity(Math.ceil((used - position) / step - 1e-6) * step));
}

/** What the rule orders from the supplier now, within the supplier's terms and the shelf life. */
export function purchase(shelf: Shelf): Order | undefined {
  const { need, terms } = shelf;
  const usable = need > 0 ? Math.min(need, freshLimit(shelf)) : 0;
  const quantity = sellable(usable, terms);
  if (quantity === 0) return undefined;
  if (shelf.unlisted) return void (shelf.ordered += quantity);
  const { needBy } = shelf;
  const arrival = shelf.context.asOf + Math.ceil(terms.leadTimeDays);
  const sentences = [
    describeNeed(shelf),
    usable < need && `Cut from ${need} to what is used within the shelf life.`,
    quantity > usable && `Raised from ${usable} to the supplier’s ${quantity === terms.minOrder ? 'minimum' : 'pack'}.`,
    needBy < arrival && `Delivery takes until ${toIsoDate(arrival)}.`,
    describeUnreceived(shelf),
  ];
  const tranches = tranchesOf(shelf, quantity);
  const urgency = shelf.weight * tranches.reduce((total, { waitDays }) => total + waitDays, 0);
  const more = { needBy: toIsoDate(needBy), urgency, tranches };
  const order = shelf.order('buy', quantity, sentences.filter(Boolean).join(' '), more);
  shelf.ordered += quantity;
  return order;
}
