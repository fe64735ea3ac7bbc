import { roundQuantity, type Shortage, toIsoDate } from '@sparewise/domain';
import { dueDay } from './open-orders';
import type { Shelf } from './shelf';
import { share } from './wording';

/** Below this a shortage is part of the risk that the levels were set to bear. */
const LISTED_FROM = 0.25;
/** The waiting is summed over this many equal parts of the span. */
const POINTS = 4;

/** Days until more arrives: by transfer, by an open order, or by one placed now. */
function daysToDelivery(shelf: Shelf): number {
  const { source, leadDays, context } = shelf;
  return Math.min(
    shelf.incoming > 0 ? shelf.transferDays : Infinity,
    shelf.onOrder > 0 ? dueDay(shelf) - context.asOf : Infinity,
    source
      ? leadDays + (source.free > 0 ? 0 : daysToDelivery(source))
      : shelf.bar && !shelf.ordered
        ? Infinity
        : leadDays,
  );
}

/**
 * Lists a stock that is empty, or likely to run short before its next delivery. The expected wait is the integral,
 * until then, of the number of withdrawals waiting. Where no delivery will come, it runs over one lead time.
 */
export function shortageOf(shelf: Shelf): Shortage | undefined {
  const { rule, part, terms, context } = shelf;
  if (!rule.stocked && shelf.source) return undefined;
  const available = roundQuantity(shelf.free - shelf.owed);
  const delivery = daysToDelivery(shelf);
  const days = Number.isFinite(delivery) ? delivery : terms.leadTimeDays;
  const units = available - shelf.plannedWithin(days);
  const empty = rule.stocked && available <= 0 && rule.reorderPoint >= 0;
  if (!rule.stocked && units >= 0 && !shelf.bar) return undefined;
  const { demand } = shelf;
  const chance = demand.over(days).chanceAbove(units);
  if (!empty && chance < LISTED_FROM) return undefined;
  let waitDays = 0;
  for (let point = 0.5; point < POINTS; point++) {
    const day = (days * point) / POINTS;
    waitDays += (demand.linesWaiting(available - shelf.plannedWithin(day), day) * days) / POINTS;
  }
  const state =
    available < 0
      ? `Demand for ${-available} is waiting.`
      : units < 0
        ? `Planned demand needs ${roundQuantity(-units)} more than is here.`
        : `${available === 0 ? 'Nothing is' : `Only ${available}`} on hand. The chance of running short is ${share(chance)}.`;
  return {
    part: part.part,
    description: part.description,
    site: shelf.site,
    criticality: terms.criticality,
    available,
    nextDelivery: Number.isFinite(delivery) ? toIsoDate(context.asOf + Math.ceil(delivery)) : undefined,
    chance: Math.round(chance * 1e4) / 1e4,
    expectedWaitDays: Math.round(waitDays * 100) / 100,
    reason: Number.isFinite(delivery) ? state : `${state} ${shelf.bar ?? shelf.source?.bar}, so none is ordered.`,
  };
}
