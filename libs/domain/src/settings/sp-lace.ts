import { z } from 'zod';
import { money } from './fields';

export const spLaceSettings = z.strictObject({
  /** From this unit cost on, a part withdrawn once at most is bought on demand. Defaults to the limit of class H. */
  costly_from: money.optional(),
  /** Stocks what is gamma at the central site too, which the paper buys on demand. */
  stock_gamma: z.boolean().default(false),
  /** Lead-time demand is normal above this mean, and Poisson up to it. */
  normal_above: z.number().min(0, 'must not be negative').max(1e6).default(15),
});
