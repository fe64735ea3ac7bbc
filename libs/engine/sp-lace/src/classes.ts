import type { ClassGrid, ForecastPart, PlanContext } from '@sparewise/domain';
import { type ClassLimits, rankOf, ValueTally } from './class-limits';
import { centreOf, ServedDemand } from './served-demand';

/** The limits at one site, among the parts that share a central site. */
export interface SiteLimits {
  site: string;
  centralSite: string;
  unitCost: ClassLimits;
  withdrawals: ClassLimits;
}

export interface SpLaceSurvey {
  limits: Record<string, SiteLimits>;
}

export type Group = 'alpha' | 'beta' | 'gamma';

const COST_CLASSES = ['H', 'M', 'L'];
const USE_CLASSES = ['X', 'Y', 'Z'];
const COST_WORDS = ['High', 'Medium', 'Low'];
const USE_WORDS = ['Frequent', 'Occasional', 'Rare'];

/** Figure 2 of the paper, by cost and then by use. */
const GROUPS: Group[][] = [
  ['alpha', 'alpha', 'beta'],
  ['alpha', 'beta', 'gamma'],
  ['beta', 'gamma', 'gamma'],
];

export const CLASS_GRID: ClassGrid = {
  rowTitle: 'Unit cost',
  columnTitle: 'Withdrawals',
  rows: COST_CLASSES.map((name, at) => `${COST_WORDS[at]} (${name})`),
  columns: USE_CLASSES.map((name, at) => `${USE_WORDS[at]} (${name})`),
  cells: GROUPS.map((row, cost) =>
    row.map((group, use) => ({ label: group, classes: [COST_CLASSES[cost] + USE_CLASSES[use]] })),
  ),
};

/** A part's class at one site, with the demand that it was classed on. */
export interface Standing {
  class: string;
  group: Group;
  /** Such as "Low cost, rare use". */
  inWords: string;
  demand: ServedDemand;
}

function keyOf({ centralSite, sites }: ForecastPart, at: number): string {
  return `${centralSite.length}:${centralSite}:${sites[at].site}`;
}

function standingAt(part: ForecastPart, at: number, demand: ServedDemand, survey: SpLaceSurvey): Standing {
  const limits: SiteLimits | undefined = survey.limits[keyOf(part, at)];
  const cost = rankOf(part.sites[at].terms.unitCost, limits?.unitCost ?? {});
  const use = rankOf(demand.withdrawals, limits?.withdrawals ?? {});
  return {
    class: COST_CLASSES[cost] + USE_CLASSES[use],
    group: GROUPS[cost][use],
    inWords: `${COST_WORDS[cost]} cost, ${USE_WORDS[use].toLowerCase()} use`,
    demand,
  };
}

/** Steps 1 to 3 of the paper: each branch is classed alone, then the centre with the branches' gamma demand. */
export function classify(part: ForecastPart, survey: SpLaceSurvey, context: PlanContext): Standing[] {
  const centre = centreOf(part);
  const standings = part.sites.map((_, at) => standingAt(part, at, new ServedDemand(part, [at], context), survey));
  const pooled = standings.flatMap(({ group, demand }, at) =>
    at !== centre && group === 'gamma' && demand.withdrawals + demand.units > 0 ? [at] : [],
  );
  if (pooled.length > 0) {
    standings[centre] = standingAt(part, centre, new ServedDemand(part, [centre, ...pooled], context), survey);
  }
  return standings;
}

interface SiteTallies {
  site: string;
  centralSite: string;
  unitCost: ValueTally;
  withdrawals: ValueTally;
}

/** Two passes, because a centre's limits depend on what its branches hand over. */
export function surveyLimits(parts: Iterable<ForecastPart>, context: PlanContext): SpLaceSurvey {
  const tallies = new Map<string, SiteTallies>();
  const talliesAt = (part: ForecastPart, at: number): SiteTallies => {
    const key = keyOf(part, at);
    const { centralSite, sites } = part;
    const found = tallies.get(key);
    if (found) return found;
    const made = { site: sites[at].site, centralSite, unitCost: new ValueTally(), withdrawals: new ValueTally() };
    tallies.set(key, made);
    return made;
  };
  for (const part of parts) {
    part.sites.forEach(({ site, terms }, at) => {
      const { unitCost, withdrawals } = talliesAt(part, at);
      unitCost.add(terms.unitCost);
      if (site !== part.centralSite) withdrawals.add(new ServedDemand(part, [at], context).withdrawals);
    });
  }
  const branchesOnly = surveyOf(tallies);
  for (const part of parts) {
    const centre = centreOf(part);
    talliesAt(part, centre).withdrawals.add(classify(part, branchesOnly, context)[centre].demand.withdrawals);
  }
  return surveyOf(tallies);
}

function surveyOf(tallies: Map<string, SiteTallies>): SpLaceSurvey {
  const entries = [...tallies].map(([key, { unitCost, withdrawals, ...place }]): [string, SiteLimits] => [
    key,
    { ...place, unitCost: unitCost.limits(), withdrawals: withdrawals.limits() },
  ]);
  return { limits: Object.fromEntries(entries) };
}
