import { BUY_ON_DEMAND, type Decision, type ForecastPart } from '@sparewise/domain';

/** Whether the site has no demand and no machine that uses the part. At the centre that has to be stated. */
export function isUnusedAt(part: ForecastPart, at: number): boolean {
  const { site, terms, planned } = part.sites[at];
  const { withdrawals, unitsPerYear } = part.forecast.profiles[at];
  if (withdrawals > 0 || unitsPerYear > 0 || planned?.days.length) return false;
  return site === part.centralSite ? terms.installedBase === 0 : !terms.installedBase;
}

/** No stock at a site that does not use the part. Should it ever need one, it draws on the centre's stock, if any. */
export function unusedSite(site: string, atCentre: Decision | undefined): Decision {
  const grounds = 'No demand and no known machine here';
  if (!atCentre?.rule.stocked) {
    return { site, class: 'unused', rule: BUY_ON_DEMAND, expectedFillRate: 0, reason: `${grounds}: keep none.` };
  }
  return {
    site,
    class: 'unused',
    rule: { stocked: false, suppliedFrom: atCentre.site },
    expectedFillRate: atCentre.expectedFillRate,
    reason: `${grounds}: draw it from ${atCentre.site} if it is ever needed.`,
  };
}
