import { z } from 'zod';
import { money } from './fields';

/** `calibrated`: the demand model fitted to the catalogue. `sp-lace`: Eqs. 6 to 18 of Cantini et al. (2023). */
export const COST_BASES = ['calibrated', 'sp-lace'] as const;
export type CostBasis = (typeof COST_BASES)[number];

const notNegative = z.number().min(0, 'must not be negative');

export const costingSettings = z.strictObject({
  /** Defaults to `sp-lace` for the strategies `sp-lace` and `matrix`, and to `calibrated` for the others. */
  basis: z.enum(COST_BASES).optional(),
  /** The day as of which the proof plans. Defaults to a year before `as_of`, or less for a short history. */
  proof_as_of: z.iso.date('must be a date such as 2026-12-31').optional(),
  /** Stock is dead when no site has used the part for this long. */
  dead_after_months: z.number().gt(0, 'must be above 0').default(24),
  /** Cost of an hour of a planner's time. */
  labour_rate: money.default(30),
  /** Time to run and check one review. */
  review_hours: notNegative.default(1),
  /** Time to enter one changed policy in the ERP. */
  seconds_per_change: notNegative.default(0),
  vehicle_cost_per_km: money.default(0.6),
  vehicle_capacity_m3: z.number().gt(0, 'must be above 0').default(13),
  /** Distance to the central site, for a site that states none. */
  distance_km: notNegative.optional(),
});
