import type { CurvePoint, ForecastPart, PlanContext, Settings } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { curveOf } from './curve';
import { mayPay } from './echelon-search';
import { CATALOGUE, type Goal, goalsOf, hasBudget, Outcome } from './goals';
import { PartChoice } from './part-choice';
import { PartView } from './part-view';
import { priceAt, PriceSearch, TOP_TICK, withinBudget } from './price-search';
import { type Inertia, inertiaOf, NO_INERTIA, type Remit } from './remit';
import { type Sample, sampleOf } from './sample';
import { isOverhaul, steadiestTicks } from './steady-prices';

/** What the catalogue as a whole settles. The lists follow the order of the goals. */
export interface OptimalSurvey {
  goals: Goal[];
  /** The goals, budgets and pricing as one text, so that the next review can tell whether they have changed. */
  request: string;
  ticks: number[];
  /** The prices at which plans with two echelons are sought. Absent where none is. */
  echelonTicks?: number[];
  /** See `Remit`. Absent in a stored survey that priced lines and had no guards. */
  leastDays?: number;
  /** True where so many rules change that `change_share` is waived. */
  overhaul?: boolean;
  fills: number[];
  scores: number[];
  lines: number[];
  waitDays: number;
  yearlyCost: number;
  stockValue: number;
  /** See `Outcome`. */
  guarded: number;
  belowFloor: number;
  /** True where a budget could pay for more than is worth buying. */
  budgetToSpare: boolean;
  curve: CurvePoint[];
  partSites: number;
  /** The part-sites that the survey costed: all of them, or a sample. */
  surveyed: number;
  withOwnTarget: number;
}

const UNGUARDED = {
  pricing: 'lines',
  max_use_multiple: false,
  stock_unused: true,
  min_lot_withdrawals: 0,
  change_share: 0,
} as const;

/** What the survey's prices were found under. */
export function remitOf({ goals, leastDays }: OptimalSurvey, context: PlanContext): Remit {
  if (leastDays !== undefined) return { goals, leastDays, context };
  const settings = { ...context.settings, optimal: { ...context.settings.optimal, ...UNGUARDED } };
  return { goals, leastDays: 0, context: { ...context, settings } };
}

/** The prices that meet the goals, and what they were found with. */
export interface Pricing {
  request: string;
  remit: Remit;
  sample: Sample;
  /** For each of the sample's members. */
  choices: PartChoice[];
  search: PriceSearch;
  ticks: number[];
  echelonTicks?: number[];
  overhaul: boolean;
  totals: Outcome;
}

export function findPrices(
  parts: Iterable<ForecastPart>,
  context: PlanContext,
  previous?: OptimalSurvey,
  sampleLimit?: number,
): Pricing {
  const { settings } = context;
  const goals = goalsOf(context);
  const request = requestOf(goals, settings);
  const before = previous?.request === request ? previous : undefined;
  const sample = sampleOf(parts, goals, settings, sampleLimit);
  const remit = { context, goals, leastDays: before?.leastDays ?? leastDaysFor(sample, goals) };
  const members = sample.members.map(({ part, weight }) => ({
    choice: new PartChoice(new PartView(part, remit)),
    weight,
  }));
  let echelonTicks: number[] | undefined;
  if (mayPay(remit)) {
    echelonTicks = echelonTicksFor(new PriceSearch(members, goals, settings, NO_INERTIA).solve(), before);
    const prices = echelonTicks.map(priceAt);
    sample.members.forEach(({ part }, at) => members[at].choice.addEchelons(new PartView(part, remit), prices));
  }
  const afresh = new PriceSearch(members, goals, settings, NO_INERTIA);
  const steady = afresh.withInertia(inertiaOf(settings));
  const rulesInForce = sum(sample.members.map(({ part }) => part.sites.filter(({ today }) => today).length));
  const overhaul = rulesInForce > 0 && isOverhaul(steady, afresh, rulesInForce);
  const search = overhaul ? afresh.withInertia(inertiaOf(settings, overhaul)) : steady;
  let ticks = sample.anyRuleInForce ? steadiestTicks(search, afresh, before) : search.solve();
  let totals = search.outcome(ticks);
  if (hasBudget(settings) && !sample.whole)
    [ticks, totals] = confirmBudget(parts, ticks, remit, inertiaOf(settings, overhaul), echelonTicks);
  const choices = members.map(({ choice }) => choice);
  return { request, remit, sample, choices, search, ticks, echelonTicks, overhaul, totals };
}

export function surveyCatalogue(
  parts: Iterable<ForecastPart>,
  context: PlanContext,
  previous?: OptimalSurvey,
  sampleLimit?: number,
): OptimalSurvey {
  const pricing = findPrices(parts, context, previous, sampleLimit);
  const { request, remit, sample, search, ticks, echelonTicks, overhaul, totals } = pricing;
  const { goals } = remit;
  const outcome = search.outcome(ticks);
  return {
    goals,
    request,
    ticks,
    ...(echelonTicks && { echelonTicks }),
    leastDays: remit.leastDays,
    ...(overhaul && { overhaul }),
    fills: goals.map((_, goal) => outcome.fill(goal)),
    scores: goals.map((_, goal) => outcome.score(goal)),
    lines: outcome.lines,
    waitDays: outcome.waitDays,
    yearlyCost: totals.yearlyCost,
    stockValue: totals.stockValue,
    guarded: Math.round(outcome.guarded),
    belowFloor: Math.round(outcome.belowFloor),
    budgetToSpare: hasBudget(context.settings) && outcome.fill(CATALOGUE) >= search.mostBought(search.floors()),
    curve: curveOf(search, ticks),
    partSites: sample.partSites,
    surveyed: sample.members.reduce((total, { part }) => total + part.sites.length, 0),
    withOwnTarget: sample.withOwnTarget,
  };
}

/** `leastDays` as a share of the lines' mean lead time: small, so that it touches only parts that come unusually soon. */
const LEAST_SHARE_OF_LEAD_TIME = 0.25;

function leastDaysFor({ members }: Sample, goals: Goal[]): number {
  if (goals.every(({ waitDays }) => waitDays !== undefined)) return 0;
  let [lines, days] = [1e-9, 0];
  for (const { part, weight } of members) {
    part.forecast.model.sites.forEach(({ withdrawalsPerYear }, at) => {
      lines += weight * withdrawalsPerYear;
      days += weight * withdrawalsPerYear * part.sites[at].terms.leadTimeDays;
    });
  }
  return Math.max(1, Math.round((LEAST_SHARE_OF_LEAD_TIME * days) / lines));
}

/** Prices within this many ticks, a factor of 1.4, call for about the same plans. */
const SAME_PLANS = 256;

/** The prices that meet the goals with one echelon, or the last review's where they are near, so that the same plans are found. */
function echelonTicksFor(solved: number[], before?: OptimalSurvey): number[] {
  const last = before?.echelonTicks;
  return last?.every((tick, goal) => Math.abs(tick - solved[goal]) <= SAME_PLANS) ? last : solved;
}

function requestOf(goals: Goal[], { optimal }: Settings): string {
  const weights = [optimal.vital_weight, optimal.essential_weight, optimal.desirable_weight];
  return JSON.stringify([goals, optimal.stock_budget, optimal.yearly_budget, optimal.pricing, weights]);
}

/** From the sample's price down to a sixteenth of it, most closely where the true price is likeliest. */
const TICKS_BELOW = [0, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048];

/** A sample only estimates what a plan costs. So every part is costed once, at its price and at several below. */
function confirmBudget(
  parts: Iterable<ForecastPart>,
  ticks: number[],
  remit: Remit,
  inertia: Inertia,
  echelonTicks?: number[],
): [number[], Outcome] {
  const { settings } = remit.context;
  const least = settings.optimal.stock_budget === undefined ? 0 : -TOP_TICK;
  const tried = [
    ...TICKS_BELOW.map((below) => Math.max(least, ticks[CATALOGUE] - below)),
    Math.min(0, ticks[CATALOGUE]),
    least,
  ].map((tick) => ticks.with(CATALOGUE, tick));
  const prices = tried.map((each) => each.map(priceAt));
  const outcomes = tried.map(() => new Outcome(remit.goals));
  for (const part of parts) {
    const view = new PartView(part, remit);
    const choice = new PartChoice(view);
    if (echelonTicks) choice.addEchelons(view, echelonTicks.map(priceAt));
    outcomes.forEach((outcome, at) => choice.addTo(outcome, prices[at], inertia, 1));
  }
  const first = outcomes.findIndex((outcome) => withinBudget(outcome, settings));
  return first < 0 ? [ticks, outcomes[0]] : [tried[first], outcomes[first]];
}
