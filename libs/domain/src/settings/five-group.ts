import { z } from 'zod';
import { CRITICALITIES } from '../catalogue';
import { money, serviceLevel } from './fields';

export const PRODUCTION_IMPACTS = ['none', 'quality', 'productivity', 'stop'] as const;
export type ProductionImpact = (typeof PRODUCTION_IMPACTS)[number];

const criticality = z.enum(CRITICALITIES);
const positive = z.number().gt(0, 'must be above 0');
const share = z.number().min(0, 'must not be negative').max(1, 'must be at most 1: write 5% as 0.05');

/** The greatest low value and the greatest medium one. */
const levelLimits = z.tuple([money, money]).refine(([low, medium]) => low <= medium, 'must be in rising order');

export const fiveGroupSettings = z.strictObject({
  price_limits: levelLimits.default([100, 1000]),
  lead_time_limits: levelLimits.default([7, 30]),
  /** A specific part keeps a second unit when a failure within the lead time is likelier than this. */
  failure_probability: share.default(0.05),
  /** Defaults to two fifths of the risk that `service_level` leaves: 0.98 for 0.95. */
  service_level_a: serviceLevel.optional(),
  /** Defaults to `service_level`. */
  service_level_b: serviceLevel.optional(),
  /** Monthly demand counts as normal unless the Shapiro-Wilk test rejects that at this level. */
  normality_significance: share.default(0.05),
  /** A part of no stated kind is generic from this mean withdrawal size, or this many machines or withdrawals. */
  generic_from_batch: positive.default(1.5),
  generic_from_machines: positive.default(20),
  generic_from_withdrawals_per_year: positive.default(6),
  default_criticality: criticality.default('essential'),
  /** Criticality by a part's `function` and then its `production_impact`. Replaces the built-in matrix. */
  criticality_matrix: z.record(z.string(), z.record(z.enum(PRODUCTION_IMPACTS), criticality)).optional(),
  /** The cost of a day of stopped production. */
  downtime_cost_per_day: money.optional(),
  /** The share of that cost that the lesser impacts cause. */
  quality_loss_share: share.default(0.275),
  productivity_loss_share: share.default(0.575),
});
