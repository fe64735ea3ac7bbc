import { type DatedQuantities, type Day, PERIOD_DAYS, type PartTerms, type ReorderRule } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';

/** How far back the planner looks. */
export const LOOK_BACK_DAYS = 730;

const SAFETY_MONTHS = { vital: 3, essential: 2, desirable: 1 };

/** Cheap parts are bought by the half year, dear ones by the month. */
function monthsPerLot(unitCost: number): number {
  if (unitCost < 20) return 6;
  return unitCost < 200 ? 3 : 1;
}

/** The sizes of the withdrawals that a planner sees on the day of a review. */
export function seenOn(reviewDay: Day, { days, quantities }: DatedQuantities): number[] {
  return quantities.filter((_, at) => days[at] <= reviewDay && days[at] > reviewDay - LOOK_BACK_DAYS);
}

/**
 * Min and max by months of cover, as many stores set them: reorder at the lead time's usage plus one to three months
 * by criticality, and always hold enough for an average job.
 */
export function ruleOfThumb(seen: number[], terms: PartTerms): ReorderRule {
  const perMonth = (sum(seen) * PERIOD_DAYS.month) / LOOK_BACK_DAYS;
  const coverMonths = terms.leadTimeDays / PERIOD_DAYS.month + SAFETY_MONTHS[terms.criticality ?? 'essential'];
  const averageJob = seen.length > 0 ? Math.ceil(sum(seen) / seen.length) : 1;
  const pack = terms.packSize ?? 1;
  const lot = Math.max(1, terms.minOrder ?? 1, Math.round(perMonth * monthsPerLot(terms.unitCost)));
  return {
    stocked: true,
    reorderPoint: Math.max(Math.round(perMonth * coverMonths), averageJob - 1),
    orderQuantity: Math.ceil(lot / pack) * pack,
  };
}
