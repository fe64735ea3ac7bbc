import { compareText, type Findings, type PlanContext, type Strategy } from '@sparewise/domain';
import { limitsInWords } from './class-limits';
import { CLASS_GRID, type SiteLimits, type SpLaceSurvey, surveyLimits } from './classes';
import { decide } from './decide';

const MOST_SITES_NOTED = 12;

function siteNote({ site, centralSite, unitCost, withdrawals }: SiteLimits, severalCentres: boolean): string {
  const branch = severalCentres ? `${site} (branch of ${centralSite})` : site;
  const place = site === centralSite ? `${site} (central)` : branch;
  return `Classes at ${place}: unit cost ${limitsInWords(unitCost, 'HML')}; withdrawals ${limitsInWords(withdrawals, 'XYZ')}.`;
}

function findings(survey: SpLaceSurvey, { settings }: PlanContext): Findings {
  const places = Object.values(survey.limits).sort(
    (a, b) => compareText(a.centralSite, b.centralSite) || compareText(a.site, b.site),
  );
  const severalCentres = places.some(({ centralSite }) => centralSite !== places[0].centralSite);
  const notes = places.slice(0, MOST_SITES_NOTED).map((place) => siteNote(place, severalCentres));
  if (places.length > MOST_SITES_NOTED)
    notes.push(`${places.length - MOST_SITES_NOTED} more sets of limits are not listed.`);
  notes.push(
    'SP-LACE applies the service level only to the parts that it stocks, and takes no account of criticality.',
  );
  if (!settings.sp_lace.stock_gamma) {
    notes.push('What is gamma (LY, MZ or LZ) at the central site is bought on demand; sp_lace.stock_gamma stocks it.');
  }
  return { notes, classGrid: CLASS_GRID };
}

/** Stage 1 of SP-LACE (Cantini, Peron, De Carlo and Sgarbossa 2023). */
export const spLace: Strategy<SpLaceSurvey> = {
  detailColumns: [
    'group',
    'classed_withdrawals',
    'served_units_per_year',
    'distribution',
    'lead_time_demand',
    'safety_stock',
  ],
  survey: surveyLimits,
  decide,
  findings,
};
