import {
  type DatedQuantities,
  DAYS_PER_YEAR,
  type DemandProfile,
  type ForecastPart,
  type PartTerms,
  type PlanContext,
  type Settings,
} from '@sparewise/domain';
import { netWithdrawals } from '@sparewise/engine-demand';
import { figure, wordColumn } from '@sparewise/engine-sp-lace';
import { mean } from '@sparewise/engine-statistics';
import { criticalityOf, lossPerDay } from './criticality';
import { type Criteria, type Kind, levelOf } from './trees';

/** All that the method needs to know of one part at one site. */
export interface Assessment extends Criteria {
  terms: PartTerms;
  withdrawals: DatedQuantities;
  criticalityAssumed: boolean;
  /** What the kind was inferred from. Absent where it was given. */
  kindEvidence?: string;
  unitsPerYear: number;
  /** Machines over MTTF (Eq. 1) where both are known, or else the demand. */
  failuresPerYear: number;
  lossPerDay?: number;
}

function kindOf(
  terms: PartTerms,
  withdrawals: DatedQuantities,
  { withdrawalsPerYear }: DemandProfile,
  options: Settings['five_group'],
): { kind: Kind; kindEvidence?: string } {
  const given = wordColumn(terms, 'kind');
  if (given === 'generic' || given === 'specific') return { kind: given };
  const generic = (kindEvidence: string): { kind: Kind; kindEvidence: string } => ({ kind: 'generic', kindEvidence });
  const batch = mean(withdrawals.quantities);
  if (batch >= options.generic_from_batch) return generic(`drawn ${figure(batch)} at a time`);
  if ((terms.installedBase ?? 0) >= options.generic_from_machines) return generic(`in ${terms.installedBase} machines`);
  if (withdrawalsPerYear >= options.generic_from_withdrawals_per_year) {
    return generic(`drawn ${figure(withdrawalsPerYear)} times a year`);
  }
  return { kind: 'specific', kindEvidence: batch > 0 ? 'drawn seldom and singly' : 'never drawn' };
}

export function assess(part: ForecastPart, at: number, context: PlanContext): Assessment {
  const { terms, usage } = part.sites[at];
  const profile = part.forecast.profiles[at];
  const options = context.settings.five_group;
  const withdrawals = netWithdrawals(usage, context);
  const known = criticalityOf(part.part, terms, options);
  const criticality = known ?? options.default_criticality;
  const { installedBase, mttfDays } = terms;
  const failuresPerYear = installedBase && mttfDays ? (installedBase * DAYS_PER_YEAR) / mttfDays : profile.unitsPerYear;
  const { kind, kindEvidence } = kindOf(terms, withdrawals, profile, options);
  return {
    terms,
    withdrawals,
    kind,
    kindEvidence,
    criticality,
    criticalityAssumed: known === undefined,
    leadTime: levelOf(terms.leadTimeDays, options.lead_time_limits),
    price: levelOf(terms.unitCost, options.price_limits),
    unitsPerYear: profile.unitsPerYear || failuresPerYear,
    failuresPerYear,
    lossPerDay: lossPerDay(part.part, terms, criticality, options),
  };
}
