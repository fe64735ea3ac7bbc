import type { Evaluation, ForecastPart, PlanContext, Settings, StockRule } from '@sparewise/domain';
import { roundMoney } from './rounding';
import { costBasis } from './running-cost';
import { isSuppliedFromElsewhere } from './supply';

/**
 * Cubic metres times kilometres, to bring a site's stock to the site that now supplies it. The quantity is a year's
 * demand (Cantini et al. 2023, Eq. 17), but on the calibrated basis it is the stock on hand where that is known.
 */
export function haulage(
  part: ForecastPart,
  siteIndex: number,
  change: { from: StockRule; to: StockRule },
  context: PlanContext,
): number {
  const { site, terms, stock } = part.sites[siteIndex];
  if (!terms.volume || !change.from.stocked || !isSuppliedFromElsewhere(change.to)) return 0;
  const { settings, sites } = context;
  const counted = stock && costBasis(settings) === 'calibrated';
  const units = counted ? Math.max(0, stock.onHand) : part.forecast.profiles[siteIndex].unitsPerYear;
  const distanceKm = sites.find((each) => each.site === site)?.distanceKm ?? settings.costing.distance_km ?? 0;
  return units * terms.volume * distanceKm;
}

/** The one-off cost of a review: software (Eq. 15), displacement (Eqs. 16 and 17) and administration (Eq. 18). */
export function reviewCost(
  work: { changed: number; haulage: number },
  { costing }: Settings,
): Evaluation['reviewCost'] {
  return {
    software: roundMoney(costing.labour_rate * costing.review_hours),
    displacement: roundMoney((costing.vehicle_cost_per_km * work.haulage) / costing.vehicle_capacity_m3),
    administration: roundMoney((work.changed * costing.seconds_per_change * costing.labour_rate) / 3600),
  };
}
