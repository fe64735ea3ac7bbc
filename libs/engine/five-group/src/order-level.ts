import { QUANTITY_TOLERANCE } from '@sparewise/domain';
import { normalQuantile, sum } from '@sparewise/engine-statistics';

export interface OrderLevel {
  reorderPoint: number;
  /** What the paper charges holding cost on, beside half a lot. */
  reserve: number;
}

/** For normal demand (Tables 10 and 11): the safety stock rounds up, and the level to the nearest unit. */
export function normalOrderLevel(
  monthly: { mean: number; deviation: number },
  leadTimeMonths: number,
  serviceLevel: number,
): OrderLevel {
  const reserve = Math.max(0, Math.ceil(normalQuantile(serviceLevel) * monthly.deviation * Math.sqrt(leadTimeMonths)));
  return { reorderPoint: Math.round(monthly.mean * leadTimeMonths + reserve), reserve };
}

/**
 * Demand over a lead time starting in each month, and at least over that month. The history is read as a ring, so
 * that every month weighs the same and a lead time may be longer than the history.
 */
function leadTimeTotals(monthly: Float64Array, leadTimeMonths: number): Float64Array {
  const span = Math.max(1, leadTimeMonths);
  const months = monthly.length;
  const whole = Math.floor(span) % months;
  let total = Math.floor(span / months) * sum(monthly) + sum(monthly.subarray(0, whole));
  return monthly.map((leaving, start) => {
    const entering = monthly[(start + whole) % months];
    const demand = total + (span % 1) * entering;
    total += entering - leaving;
    return demand;
  });
}

/** For other demand (Tables 5 and 7): the least demand whose cumulative frequency reaches the service level. */
export function frequencyOrderLevel(monthly: Float64Array, leadTimeMonths: number, serviceLevel: number): OrderLevel {
  const totals = leadTimeTotals(monthly, leadTimeMonths).sort();
  const rank = Math.max(1, Math.ceil(serviceLevel * totals.length - QUANTITY_TOLERANCE));
  const reorderPoint = Math.max(0, Math.ceil(totals[rank - 1] - QUANTITY_TOLERANCE));
  return { reorderPoint, reserve: reorderPoint };
}
