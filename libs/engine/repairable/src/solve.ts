import {
  type AvailabilityPoint,
  InputError,
  type NetworkDecisions,
  type NetworkEvaluation,
  type NetworkOptions,
  type NetworkSummary,
  type Optimality,
  type RepairNetwork,
} from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import type { Highs } from 'highs';
import { auditPlan } from './audit/check';
import { evaluatePlan } from './audit/evaluate';
import type { FailureOutlook } from './failures';
import { cutHorizon, rounded } from './horizon';
import { NetworkIndex, sumOf } from './network-index';
import { decisionsOf } from './search/decisions';
import type { Control, Goal, Scope } from './search/scope';
import { type Effort, type Found, type Outcome, Search } from './search/search';
import { planSitesAlone } from './search/sites-alone';

/** One plan to make. Plain JSON. */
export interface NetworkProblem {
  network: RepairNetwork;
  options: NetworkOptions;
  outlook: FailureOutlook;
  intervals: number;
  /** Also cost the levels that each warehouse would set by itself. */
  withSitesAlone?: boolean;
}

export interface NetworkSolution extends Optimality, Pick<NetworkSummary, 'sitesAlone'> {
  decisions: NetworkDecisions;
  evaluation: NetworkEvaluation;
}

/** The curve's prices of a backorder, as multiples of what it costs to own a typical unit. */
const CURVE_PRICES = [0.5, 2, 4, 8, 20, 60, 300];
/** Under a budget, backorders outweigh money by so much that money only breaks ties. */
const BUDGET_PRICE = 1e3;
const BUDGET_ATTEMPTS = 8;

function goalOf({ options, index, horizon }: Scope): Goal {
  const { budget, target_availability: target } = options;
  if (budget !== undefined) {
    const dearest = [...index.parts.values()].reduce((most, { unitCost }) => Math.max(most, unitCost), 1);
    return { chargesAllTerms: false, backorderPrice: (BUDGET_PRICE * dearest) / horizon.intervals, budget };
  }
  const mostBackorders = target === undefined ? undefined : -Math.log(target) * index.machines();
  return { chargesAllTerms: true, backorderPrice: 0, mostBackorders };
}

const UNHURRIED: Control = { secondsLeft: () => Infinity };

function prepare(
  highs: Highs,
  problem: NetworkProblem,
  control: Control,
): { scope: Scope; goal: Goal; search: Search } {
  const { network, options, intervals, outlook } = problem;
  const scope = { highs, index: new NetworkIndex(network), options, horizon: cutHorizon(options, intervals), control };
  const goal = goalOf(scope);
  const negligible = Math.min(1e-4, (goal.mostBackorders ?? Infinity) / (1000 * network.parts.length));
  return { scope, goal, search: new Search(scope, outlook, negligible) };
}

/** The search understates what components cost, so a budget is tightened until the whole plan keeps to it. */
function findBest(search: Search, goal: Goal, effort: Effort): Found {
  const { budget } = goal;
  let found = search.find(goal, effort);
  if (budget === undefined) return found;
  let allowed = budget;
  for (let attempt = 1; found.outcome.spending > budget * (1 + 1e-8); attempt++) {
    if (attempt === BUDGET_ATTEMPTS) {
      throw new InputError(
        `No plan was found within the budget; the nearest spends ${rounded(found.outcome.spending)}.`,
      );
    }
    allowed -= (found.outcome.spending - budget) * 1.5 ** attempt;
    found = search.find({ ...goal, budget: allowed }, effort);
  }
  return found;
}

function boundOf(
  { budget, backorderPrice }: Goal,
  { bounds }: Found,
  evaluation: NetworkEvaluation,
  intervals: number,
): Pick<Optimality, 'lowerBound' | 'gap'> {
  const cost = budget === undefined ? evaluation.totalCost : evaluation.spending;
  const waiting = backorderPrice * evaluation.backorders * intervals;
  const bound = Math.max(0, ...bounds.map(({ value, weight }) => (value - waiting) / weight));
  if (bound > cost * (1 + 1e-6) + 1e-6) throw new Error(`The lower bound ${bound} exceeds the plan's cost ${cost}`);
  const lowerBound = Math.min(bound, cost);
  return { lowerBound, gap: cost > 0 ? (cost - lowerBound) / cost : 0 };
}

/**
 * Decides flows, purchases, repair assignments and (S-1, S) levels for a given number of intervals, after Babaveisi et
 * al. (2023), and proves how far from the best the plan can be. Throws an InputError that says why where there is none.
 */
export function solveNetwork(highs: Highs, problem: NetworkProblem, control = UNHURRIED): NetworkSolution {
  const { network, options, intervals } = problem;
  const { scope, goal, search } = prepare(highs, problem, control);
  const found = findBest(search, goal, { gap: options.gap, prove: true });
  const decisions = decisionsOf(scope, found.choices);
  const { evaluation } = auditPlan(network, options, decisions);
  const { lowerBound, gap } = boundOf(goal, found, evaluation, intervals);
  const stoppedBy = gap <= options.gap ? 'gap' : found.timedOut ? 'time-limit' : 'search-ended';
  const solution = {
    decisions,
    evaluation,
    lowerBound,
    gap,
    stoppedBy,
    partsOnNearestRoutings: search.partsOnNearestRoutings,
  } as const;
  if (!problem.withSitesAlone || goal.budget !== undefined || goal.mostBackorders !== undefined) return solution;
  const alone = decisionsOf(
    scope,
    found.choices.map((choice) => planSitesAlone(scope, choice)),
  );
  const { totalCost, costs, availability, stockValue } = evaluatePlan(network, options, alone).evaluation;
  return { ...solution, sitesAlone: { totalCost, costs, availability, stockValue } };
}

/** What the best plan would come to, without its tables or a bound. */
export function estimateNetwork(highs: Highs, problem: NetworkProblem, control = UNHURRIED): Outcome {
  const { goal, search } = prepare(highs, problem, control);
  // A target or a budget moves the prices too far for the designs that led without it.
  const prove = goal.budget !== undefined || goal.mostBackorders !== undefined;
  return findBest(search, goal, { gap: problem.options.gap, prove }).outcome;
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
    const { availability, spending, totalCost, stockValue } = search.find(goal, {
      gap: problem.options.gap,
      prove: false,
    }).outcome;
    points.push({ availability, spending, totalCost, stockValue });
  }
  points.sort((a, b) => a.spending - b.spending || b.availability - a.availability);
  return points.filter((point, at) =>
    points.slice(0, at).every(({ availability }) => availability < point.availability),
  );
}
