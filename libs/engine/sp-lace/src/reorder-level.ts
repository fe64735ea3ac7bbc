import { DAYS_PER_YEAR, PERIOD_DAYS, QUANTITY_TOLERANCE, type Settings } from '@sparewise/domain';
import { normalCdf, normalQuantile, poissonCdf, poissonQuantile } from '@sparewise/engine-statistics';

/** Demand during one lead time, in units. */
export interface LeadTimeDemand {
  distribution: 'poisson' | 'normal';
  mean: number;
  deviation: number;
}

/**
 * The model of Cantini et al. (2023): a fixed lead time, and demand in it that is Poisson up to a mean of 15 units
 * and normal above. `deviationPerPeriod` refers to the `period` setting, and is read only in the normal case.
 */
export function leadTimeDemand(
  demand: { readonly unitsPerYear: number; readonly deviationPerPeriod: number },
  leadTimeDays: number,
  settings: Settings,
): LeadTimeDemand {
  const mean = (demand.unitsPerYear * leadTimeDays) / DAYS_PER_YEAR;
  if (mean <= settings.sp_lace.normal_above) return { distribution: 'poisson', mean, deviation: Math.sqrt(mean) };
  const deviation = demand.deviationPerPeriod * Math.sqrt(leadTimeDays / PERIOD_DAYS[settings.period]);
  return { distribution: 'normal', mean, deviation };
}

/**
 * Eqs. 1 and 3, in whole units. The Poisson safety stock is one more than the quantile of the whole lead-time
 * demand, so the level counts the mean twice. The paper's tables were computed that way.
 */
export function reorderLevel(
  { distribution, mean, deviation }: LeadTimeDemand,
  serviceLevel: number,
): { reorderPoint: number; safetyStock: number } {
  const safetyStock =
    distribution === 'poisson'
      ? 1 + poissonQuantile(serviceLevel, mean)
      : Math.max(0, normalQuantile(serviceLevel) * deviation);
  return { reorderPoint: Math.max(0, Math.ceil(mean + safetyStock - QUANTITY_TOLERANCE)), safetyStock };
}

/** The chance that demand in a lead time does not exceed the reorder point. */
export function serviceLevelAt(reorderPoint: number, { distribution, mean, deviation }: LeadTimeDemand): number {
  if (distribution === 'poisson') return poissonCdf(reorderPoint, mean);
  if (deviation === 0) return reorderPoint >= mean - QUANTITY_TOLERANCE ? 1 : 0;
  return normalCdf((reorderPoint - mean) / deviation);
}
