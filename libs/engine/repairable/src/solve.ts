import {
  type AvailabilityPoint,
  InputError,
  type LatePart,
  type NetworkDecisions,
  type NetworkEvaluation,
  type NetworkOptions,
  type NetworkSummary,
  type Optimality,
  type RepairNetwork,
  type RepairOrDiscard,
  type SimulatedAvailability,
} from '@sparewise/domain';
import { mean, seededRandom, sum } from '@sparewise/engine-statistics';
import type { Highs } from 'highs';
import { assertSound } from './audit/check';
import { evaluatePlan } from './audit/evaluate';
import type { FailureOutlook } from './failures';
import { cutHorizon, rounded } from './horizon';
import { NetworkIndex, sumOf } from './network-index';
import { lateParts } from './promise/late-parts';
import { promiseOf, timelineSteps } from './promise/promise';
import { decisionsOf } from './search/decisions';
import { Buyer } from './search/purchases';
import { repairOrDiscard } from './search/repair-or-discard';
import type { Control, Goal, Scope } from './search/scope';
import { type Effort, type Outcome, Search, type Units } from './search/search';
import { firstPlan, MOST_ATTEMPTS, type Settled, Settling, TIGHTENING } from './search/settle';
import { planSitesAlone } from './search/sites-alone';
import { simulatePlan } from './simulation/simulate';
import { ROUNDING, SLACK } from './tolerances';

/** One plan to make. Plain JSON. */
export interface NetworkProblem {
  network: RepairNetwork;
  options: NetworkOptions;
  outlook: FailureOutlook;
  intervals: number;
  /** Also cost the levels that each warehouse would set by itself. */
  withSitesAlone?: boolean;
  /** Also add stock until the promise meets the target, simulate the plan, and weigh repairing against discarding. */
  withChecks?: boolean;
}

/** A plan that is only compared with others. Its availability is that of its settled levels. */
export interface NetworkDraft {
  decisions: NetworkDecisions;
  evaluation: NetworkEvaluation;
  /** What the plan would pay to avoid one backorder through an interval, beyond its shortage cost. */
  backorderPrice: number;
}

export interface NetworkSolution extends Optimality, Pick<NetworkSummary, 'sitesAlone'> {
  decisions: NetworkDecisions;
  /** Its availability, backorders and bases are the promise, which counts the start and the queues. */
  evaluation: NetworkEvaluation;
  /** What the levels give once every first delivery has come, and the backorders that the costs add for the start. */
  settled: { availability: number; backorders: number; lateBackorders: number };
  /** The promise in equal steps of the horizon. */
  timeline: number[];
  lateParts: LatePart[];
  simulated?: SimulatedAvailability;
  repairOrDiscard?: RepairOrDiscard[];
}

/** The curve's prices of a backorder, as multiples of what it costs to own a typical unit. */
const CURVE_PRICES = [0.5, 2, 4, 8, 20, 60, 300];
/** Under a budget, backorders outweigh money by so much that money only breaks ties. */
const BUDGET_PRICE = 1e3;
/** One part's backorders are not followed below this, nor below this share of its part of what a target allows. */
const NEGLIGIBLE = 1e-4;
const NEGLIGIBLE_SHARE = 1e-3;
/** Fixed, so that the same tables give the same report. */
const SIMULATION_SEED = 1;

function goalOf({ options, index, horizon }: Scope): Goal {
  const { budget, target_availability: target } = options;
  if (budget !== undefined) {
    const dearest = [...index.parts.values()].reduce((most, { unitCost }) => Math.max(most, unitCost), 1);
    return { chargesAllTerms: false, backorderPrice: (BUDGET_PRICE * dearest) / horizon.intervals, budget };
  }
  const mostBackorders =
    target === undefined ? undefined : new Array<number>(horizon.intervals).fill(-Math.log(target) * index.machines());
  return { chargesAllTerms: true, backorderPrice: 0, mostBackorders };
}

const UNHURRIED: Control = { secondsLeft: () => Infinity };

function prepare(
  highs: Highs,
  problem: NetworkProblem,
  control: Control,
): { scope: Scope; goal: Goal; search: Search } {
  const { network, options, intervals, outlook } = problem;
  const horizon = cutHorizon(options, intervals);
  const scope = { highs, index: new NetworkIndex(network), options, horizon, control, buyer: new Buyer() };
  const goal = goalOf(scope);
  const negligible = Math.min(
    NEGLIGIBLE,
    (NEGLIGIBLE_SHARE * (goal.mostBackorders?.[0] ?? Infinity)) / network.parts.length,
  );
  return { scope, goal, search: new Search(scope, outlook, negligible) };
}

function boundOf(
  { budget, backorderPrice }: Goal,
  { bounds }: Units,
  { evaluation, lateBackorders, decisions }: Settled,
): Pick<Optimality, 'lowerBound' | 'gap'> {
  const cost = budget === undefined ? evaluation.totalCost : evaluation.spending;
  const waiting = backorderPrice * (evaluation.backorders + lateBackorders) * decisions.intervals;
  const bound = Math.max(0, ...bounds.map(({ value, weight }) => (value - waiting) / weight));
  if (bound > cost * (1 + ROUNDING) + ROUNDING)
    throw new Error(`The lower bound ${bound} exceeds the plan's cost ${cost}`);
  const lowerBound = Math.min(bound, cost);
  return { lowerBound, gap: cost > 0 ? (cost - lowerBound) / cost : 0 };
}

function sitesAloneOf(scope: Scope, network: RepairNetwork, { found }: Settled): NetworkSummary['sitesAlone'] {
  const alone = decisionsOf(
    scope,
    found.choices.map((choice) => planSitesAlone(scope, choice)),
  );
  const { totalCost, costs, stockValue } = evaluatePlan(network, scope.options, alone).evaluation;
  return { totalCost, costs, availability: promiseOf(network, scope.options, alone).availability, stockValue };
}

function backorderPriceOf({ found }: Settled): number {
  const model = found.units.choices.at(0)?.model;
  if (!model) return 0;
  const { backorder, spending } = found.pricesFor(model);
  return Math.max(0, mean(backorder) / spending - model.shortage);
}

/**
 * Decides flows, purchases, repair assignments and (S-1, S) levels for a given number of intervals, after Babaveisi et
 * al. (2023), and proves how far from the best the plan can be. Throws an InputError that says why where there is none.
 */
export function solveNetwork(highs: Highs, problem: NetworkProblem, control = UNHURRIED): NetworkSolution {
  const { network, options, intervals, withChecks } = problem;
  const { scope, goal, search } = prepare(highs, problem, control);
  const settling = new Settling(scope, network, search, goal, { gap: options.gap, prove: true });
  const best = settling.best((one) => boundOf(goal, settling.relaxed, one).gap);
  const { plan, promised } = withChecks
    ? settling.holdingTarget(best)
    : { plan: best, promised: promiseOf(network, options, best.decisions) };
  const { decisions, evaluation, parts, lateBackorders } = plan;
  assertSound(network, options, decisions, plan);
  const { lowerBound, gap } = boundOf(goal, settling.relaxed, plan);
  const { availability, backorders, bases, timeline } = promised;
  const solution: NetworkSolution = {
    decisions,
    evaluation: { ...evaluation, availability, backorders, bases },
    settled: { availability: evaluation.availability, backorders: evaluation.backorders, lateBackorders },
    timeline,
    lateParts: lateParts(scope.index, promised, parts),
    lowerBound,
    gap,
    stoppedBy: gap <= options.gap ? 'gap' : settling.relaxed.timedOut ? 'time-limit' : 'search-ended',
    partsOnNearestRoutings: search.partsOnNearestRoutings,
  };
  if (problem.withSitesAlone && goal.budget === undefined && goal.mostBackorders === undefined)
    solution.sitesAlone = sitesAloneOf(scope, network, plan);
  if (!withChecks) return solution;
  control.report?.('simulating the plan');
  const terms = { horizonMonths: options.horizon_months, steps: timelineSteps(intervals) };
  solution.simulated = simulatePlan(network, decisions, { ...terms, random: seededRandom(SIMULATION_SEED) });
  solution.repairOrDiscard = repairOrDiscard(scope, plan.found, parts);
  return solution;
}

/** A target or a budget moves the prices too far for the designs that led without it, so then all are tried. */
function roughEffort({ options }: NetworkProblem, goal: Goal): Effort {
  return { gap: options.gap, prove: goal.budget !== undefined || goal.mostBackorders !== undefined };
}

/** A plan's tables with no bound and no promise. The first price of the components that works is taken. */
export function draftNetwork(highs: Highs, problem: NetworkProblem, control = UNHURRIED): NetworkDraft {
  const { scope, goal, search } = prepare(highs, problem, control);
  const plan = new Settling(scope, problem.network, search, goal, roughEffort(problem, goal)).best(() => 0);
  return { decisions: plan.decisions, evaluation: plan.evaluation, backorderPrice: backorderPriceOf(plan) };
}

/**
 * What the best plan would come to, without its tables or a bound. Repaired parts are not planned again for their
 * components' waits. The search understates what components cost, so a budget is tightened until the whole keeps to it.
 */
export function estimateNetwork(highs: Highs, problem: NetworkProblem, control = UNHURRIED): Outcome {
  const { goal, search } = prepare(highs, problem, control);
  const { budget = Infinity } = goal;
  const effort = roughEffort(problem, goal);
  let { outcome } = search.complete(firstPlan(search, goal, effort)[1]);
  for (let attempt = 1, allowed = budget; outcome.spending > budget * (1 + SLACK); attempt++) {
    if (attempt === MOST_ATTEMPTS)
      throw new InputError(`No plan was found within the budget; the nearest spends ${rounded(outcome.spending)}.`);
    allowed -= (outcome.spending - budget) * TIGHTENING ** attempt;
    ({ outcome } = search.complete(search.find({ ...goal, budget: allowed }, effort)));
  }
  return outcome;
}

/** Plans that each spend the least for their availability, cheapest first. Those that there is no time for are left out. */
export function availabilityCurve(highs: Highs, problem: NetworkProblem, control = UNHURRIED): AvailabilityPoint[] {
  const { scope, search } = prepare(highs, problem, control);
  const { models } = search;
  const failures = models.map(({ demand }) => sum(demand.units.flat()));
  const typicalCost = sumOf(models.keys(), (at) => failures[at] * models[at].part.unitCost) / (sum(failures) || 1);
  const owning = typicalCost * (scope.horizon.holdingShare + 1 / problem.intervals);
  const points: AvailabilityPoint[] = [];
  for (const multiple of CURVE_PRICES) {
    if (control.secondsLeft() <= 0) break;
    const goal = { chargesAllTerms: false, backorderPrice: multiple * owning };
    const { availability, spending, totalCost, stockValue } = search.complete(
      search.find(goal, { gap: problem.options.gap, prove: false }),
    ).outcome;
    points.push({ availability, spending, totalCost, stockValue });
  }
  points.sort((a, b) => a.spending - b.spending || b.availability - a.availability);
  return points.filter((point, at) =>
    points.slice(0, at).every(({ availability }) => availability < point.availability),
  );
}
