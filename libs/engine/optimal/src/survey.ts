import type { CurvePoint, ForecastPart, PlanContext, Settings } from '@sparewise/domain';
import { curveOf } from './curve';
import { CATALOGUE, type Goal, goalsOf, Outcome } from './goals';
import { PartChoice } from './part-choice';
import { FILL_TOLERANCE, hasBudget, priceAt, PriceSearch, TOP_TICK, withinBudget } from './price-search';
import { sampleOf } from './sample';

/** What the catalogue as a whole settles. `ticks`, `fills` and `lines` follow the order of the goals. */
export interface OptimalSurvey {
  goals: Goal[];
  /** The goals and budgets as one text, so that the next review can tell whether they have changed. */
  request: string;
  ticks: number[];
  fills: number[];
  lines: number[];
  yearlyCost: number;
  stockValue: number;
  curve: CurvePoint[];
  partSites: number;
  /** The part-sites that the survey costed: all of them, or a sample. */
  surveyed: number;
  withOwnTarget: number;
}

export function surveyCatalogue(
  parts: Iterable<ForecastPart>,
  context: PlanContext,
  previous?: OptimalSurvey,
  sampleLimit?: number,
): OptimalSurvey {
  const { settings } = context;
  const goals = goalsOf(context);
  const sample = sampleOf(parts, goals, settings, sampleLimit);
  const members = sample.members.map(({ part, weight }) => ({ choice: new PartChoice(part, goals, settings), weight }));
  const search = new PriceSearch(members, goals, settings, settings.optimal.change_cost);
  let ticks = sample.anyRuleInForce ? steadiestTicks(search, previous) : search.solve();
  let totals = search.outcome(ticks);
  if (hasBudget(settings) && !sample.whole) [ticks, totals] = confirmBudget(parts, ticks, goals, settings);
  const outcome = search.outcome(ticks);
  return {
    goals,
    request: requestOf(goals, settings),
    ticks,
    fills: goals.map((_, goal) => outcome.fill(goal)),
    lines: outcome.lines,
    yearlyCost: totals.yearlyCost,
    stockValue: totals.stockValue,
    curve: curveOf(search, ticks),
    partSites: sample.partSites,
    surveyed: sample.members.reduce((total, { part }) => total + part.sites.length, 0),
    withOwnTarget: sample.withOwnTarget,
  };
}

/** How far a plan's fill may stray from the best plan's, for the sake of leaving rules as they are. */
const STEADY_BAND = 0.001;
const NEVER_CHANGE = 1e12;

/**
 * The lowest prices would trim a few rules at every review, only to use up the last of the slack. So three others
 * are tried: the last review's, those that the data gives with no rule in force, and those that match today's fill.
 * Of the ones that meet the goals about as closely, that which changes fewest rules wins.
 */
function steadiestTicks(search: PriceSearch, previous?: OptimalSurvey): number[] {
  const { goals, settings } = search;
  const solved = search.solve();
  const fillsOf = (outcome: Outcome): number[] => goals.map((_, goal) => outcome.fill(goal));
  const best = fillsOf(search.outcome(solved));
  const afresh = search.withChangeCost(0);
  const fresh = afresh.solve();
  const candidates = [{ ticks: fresh, excused: fillsOf(afresh.outcome(fresh)) }];
  if (previous?.request === requestOf(goals, settings)) {
    candidates.unshift({ ticks: previous.ticks, excused: previous.fills });
  }
  const today = search.withChangeCost(NEVER_CHANGE).outcome(solved).fill(CATALOGUE);
  if (Math.abs(today - best[CATALOGUE]) <= STEADY_BAND)
    candidates.push({ ticks: search.lowestTicks(solved, [CATALOGUE], [today]), excused: best });

  const acceptable = candidates.filter(({ ticks, excused }) => {
    const outcome = search.outcome(ticks);
    const budgeted = hasBudget(settings);
    return (
      (!budgeted || withinBudget(outcome, settings)) &&
      fillsOf(outcome).every((fill, goal) => {
        const close = Math.abs(fill - best[goal]) <= STEADY_BAND || Math.abs(fill - excused[goal]) <= FILL_TOLERANCE;
        if (budgeted && goal === CATALOGUE) return close;
        return fill >= Math.min(goals[goal].target, best[goal]) - FILL_TOLERANCE && (close || ticks[goal] === 0);
      })
    );
  });
  return [...acceptable.map(({ ticks }) => ticks), solved].reduce((steadiest, ticks) =>
    search.outcome(ticks).changes < search.outcome(steadiest).changes ? ticks : steadiest,
  );
}

function requestOf(goals: Goal[], { optimal }: Settings): string {
  return JSON.stringify([goals, optimal.stock_budget, optimal.yearly_budget]);
}

const TICKS_BELOW = [0, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048];

/** A sample only estimates what a plan costs. So every part is costed once, at its price and at several below. */
function confirmBudget(
  parts: Iterable<ForecastPart>,
  ticks: number[],
  goals: Goal[],
  settings: Settings,
): [number[], Outcome] {
  const least = settings.optimal.stock_budget === undefined ? 0 : -TOP_TICK;
  const tried = [
    ...TICKS_BELOW.map((below) => Math.max(least, ticks[CATALOGUE] - below)),
    Math.min(0, ticks[CATALOGUE]),
    least,
  ].map((tick) => ticks.with(CATALOGUE, tick));
  const prices = tried.map((each) => each.map(priceAt));
  const outcomes = tried.map(() => new Outcome(goals));
  for (const part of parts) {
    const choice = new PartChoice(part, goals, settings);
    outcomes.forEach((outcome, at) => choice.addTo(outcome, prices[at], settings.optimal.change_cost, 1));
  }
  const first = outcomes.findIndex((outcome) => withinBudget(outcome, settings));
  return first < 0 ? [ticks, outcomes[0]] : [tried[first], outcomes[first]];
}
