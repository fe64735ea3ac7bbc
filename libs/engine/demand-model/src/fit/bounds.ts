import { DAYS_PER_YEAR } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import type { PartHistory } from './history';

/**
 * The most that any one part has shown. Priors are broad where parts are few, and without these a costly pump would
 * be expected to go in dozens because washers do.
 */
export interface Bounds {
  withdrawalUnits: number;
  withdrawalValue: number;
  yearlyValue: number;
}

/** How far a part may go beyond what the catalogue, or the part itself, has shown. */
const BEYOND = 3;
const LOWEST_RATE_BOUND = 0.1;

const largestOf = (quantities: number[]): number => quantities.reduce((most, size) => Math.max(most, size), 0);

export function fitBounds(histories: PartHistory[], historyDays: number): Bounds {
  const bounds = { withdrawalUnits: 0, withdrawalValue: 0, yearlyValue: 0 };
  for (const { all, unitCost } of histories) {
    const largest = largestOf(all.quantities);
    bounds.withdrawalUnits = Math.max(bounds.withdrawalUnits, largest);
    bounds.withdrawalValue = Math.max(bounds.withdrawalValue, largest * unitCost);
    bounds.yearlyValue = Math.max(bounds.yearlyValue, (sum(all.quantities) * unitCost * DAYS_PER_YEAR) / historyDays);
  }
  return bounds;
}

/** The largest withdrawal to allow for, in the part's steps. */
export function sizeBound({ all, unitCost, step }: PartHistory, bounds: Bounds): number {
  const byPeers = Math.min(bounds.withdrawalUnits, unitCost > 0 ? bounds.withdrawalValue / unitCost : Infinity);
  return Math.max(1, Math.round((BEYOND * Math.max(byPeers, largestOf(all.quantities))) / step));
}

/** The most withdrawals a year to expect of a part. Only one that has had none is bounded. */
export function rateBound({ all, unitCost }: PartHistory, bounds: Bounds): number {
  if (all.days.length > 0 || unitCost === 0) return Infinity;
  return Math.max(LOWEST_RATE_BOUND, (BEYOND * bounds.yearlyValue) / unitCost);
}
