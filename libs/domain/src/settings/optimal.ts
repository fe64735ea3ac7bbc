import { z } from 'zod';
import { CRITICALITIES } from '../catalogue';
import { money, serviceLevel } from './fields';

export const optimalSettings = z.strictObject({
  /** The least line fill of each site named. */
  site_targets: z.record(z.string(), serviceLevel).default({}),
  /** The least line fill of each criticality named. */
  criticality_targets: z.partialRecord(z.enum(CRITICALITIES), serviceLevel).default({}),
  /** The least share of lines that are filled at the site where they arise. */
  local_target: serviceLevel.optional(),
  /** The least line fill of every single vital part. At 0 it is still stocked. */
  vital_fill: z.number().min(0, 'must not be negative').lt(1, 'must be below 1: write 80% as 0.8').default(0),
  /** The most that the average stock may be worth. A budget takes the place of `service_level`. */
  stock_budget: money.optional(),
  /** The most that holding, ordering, transfers and backorders may cost a year. */
  yearly_budget: money.optional(),
  /** Cost of sending one withdrawal from the central site to another. */
  transfer_cost: money.default(10),
  /** The yearly gain below which a rule in force is left as it is. */
  change_cost: money.default(5),
  /** No lot is larger than this many years of demand, unless the supplier's terms force it. */
  max_lot_years: z.number().gt(0, 'must be above 0').max(100, 'must be at most 100').default(10),
});
