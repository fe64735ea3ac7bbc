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
import type { Highs } from 'highs';
import { auditPlan } from './audit/check';
import { evaluatePlan } from './audit/evaluate';
import type { FailureOutlook } from './failures';
import { cutHorizon, rounded } from './horizon';
import { NetworkIndex, sumOf } from './network-index';
import { decisionsOf } from './search/decisions';
import type { Control, Goal, Scope } from './search/scope';
import { type Found, Search } from './search/search';
import { planSitesAlone } from './search/sites-alone';

/** One plan to make. Plain JSON. */
export interface NetworkProblem {
  network: RepairNetwork;
  options: NetworkOptions;
  outlook: FailureOutlook;
  intervals: number;
  withCurve?: boolean;
  withSitesAlone?: boolean;
}

export interface NetworkSolution extends Optimality, Pick<NetworkSummary, 'curve' | 'sitesAlone'> {
  decisions: NetworkDecisions;
  evaluation: NetworkEvaluation;
}

/** The curve's prices of a backorder, as multiples of what it costs to own a typical unit. */
const CURVE_PRICES = [0, 1, 2, 4, 8, 20, 60, 300];
/** Under a budget, backorders outweigh money by so much that money only breaks ties. */
const BUDGET_PRICE = 1e3;
const BUDGET_ATTEMPTS = 8;

function goalOf({ options, index, horizon }: Scope): Goal {
  const { budget, target_availability: target } = options;
  if (budget !== undefined) {
    const dearest = [...index.parts.values()].reduce((most, { unitCost }) => Math.max(most, unitCost), 1);
    return { chargesShortage: false, backorderPrice: (BUDGET_PRICE * dearest) / horizon.intervals, budget };
  }
  const mostBackorders = target === undefined ? undefined : -Math.log(target) * index.machines();
  return { chargesShortage: true, backorderPrice: 0, mostBackorders };
}

interface Planned extends Found {
  decisions: NetworkDecisions;
  evaluation: NetworkEvaluation;
}

class Planner {
  readonly search: Search;
  readonly goal: Goal;

  constructor(
    private readonly scope: Scope,
    private readonly problem: NetworkProblem,
  ) {
    this.goal = goalOf(scope);
    const negligible = Math.min(1e-4, (this.goal.mostBackorders ?? Infinity) / (1000 * scope.index.parts.size));
    this.search = new Search(scope, problem.outlook, negligible);
  }

  /** The search understates what components cost, so a budget is tightened until the whole plan keeps to it. */
  best(): Planned {
    const { budget } = this.goal;
    let plan = this.planFor(this.goal);
    if (budget === undefined) return plan;
    let allowed = budget;
    for (let attempt = 1; plan.evaluation.spending > budget * (1 + 1e-9); attempt++) {
      if (attempt === BUDGET_ATTEMPTS) {
        throw new InputError(
          `No plan was found within the budget; the nearest spends ${rounded(plan.evaluation.spending)}.`,
        );
      }
      allowed -= (plan.evaluation.spending - budget) * 1.5 ** attempt;
      plan = this.planFor({ ...this.goal, budget: allowed });
    }
    return plan;
  }

  optimality({ bounds, timedOut, evaluation }: Planned): Optimality {
    const { budget, backorderPrice } = this.goal;
    const cost = budget === undefined ? evaluation.totalCost : evaluation.spending;
    const waiting = backorderPrice * evaluation.backorders * this.problem.intervals;
    const bound = Math.max(0, ...bounds.map(({ value, weight }) => (value - waiting) / weight));
    if (bound > cost * (1 + 1e-6) + 1e-6) throw new Error(`The lower bound ${bound} exceeds the plan's cost ${cost}`);
    const lowerBound = Math.min(bound, cost);
    const gap = cost > 0 ? (cost - lowerBound) / cost : 0;
    const stoppedBy = gap <= this.scope.options.gap ? 'gap' : timedOut ? 'time-limit' : 'search-ended';
    return { lowerBound, gap, stoppedBy, partsOnNearestRoutings: this.search.partsOnNearestRoutings };
  }

  /** Plans that each spend the least for their availability. Those that there is no time for are left out. */
  curve(): AvailabilityPoint[] {
    const { models } = this.search;
    const failures = models.map(({ demand }) => sumOf(demand.units.flat(), (units) => units));
    const typicalCost =
      sumOf(models.keys(), (at) => failures[at] * models[at].part.unitCost) / (sumOf(failures, (units) => units) || 1);
    const owning = typicalCost * (this.scope.horizon.holdingShare + 1 / this.problem.intervals);
    const points: AvailabilityPoint[] = [];
    for (const multiple of CURVE_PRICES) {
      if (this.scope.control.secondsLeft() <= 0) break;
      this.scope.control.report?.('drawing the cost against availability');
      const { evaluation } = this.planFor({ chargesShortage: false, backorderPrice: multiple * owning });
      const { availability, spending, totalCost, stockValue } = evaluation;
      points.push({ availability, spending, totalCost, stockValue });
    }
    points.sort((a, b) => a.spending - b.spending || b.availability - a.availability);
    return points.filter((point, at) =>
      points.slice(0, at).every(({ availability }) => availability < point.availability),
    );
  }

  sitesAlone({ choices }: Planned): NetworkSolution['sitesAlone'] {
    if (this.goal.budget !== undefined || this.goal.mostBackorders !== undefined) return undefined;
    const { evaluation } = this.evaluated(choices.map((choice) => planSitesAlone(this.scope, choice)));
    const { totalCost, costs, availability, stockValue } = evaluation;
    return { totalCost, costs, availability, stockValue };
  }

  private planFor(goal: Goal): Planned {
    const found = this.search.find(goal, this.scope.options.gap);
    return { ...found, ...this.evaluated(found.choices) };
  }

  private evaluated(choices: Found['choices']): Pick<Planned, 'decisions' | 'evaluation'> {
    const decisions = decisionsOf(this.scope, choices);
    return { decisions, evaluation: evaluatePlan(this.problem.network, this.problem.options, decisions).evaluation };
  }
}

/**
 * Decides flows, purchases, repair assignments and (S-1, S) levels for a given number of intervals, after Babaveisi et
 * al. (2023), and proves how far from the best the plan can be. Throws an InputError that says why where there is none.
 */
export function solveNetwork(
  highs: Highs,
  problem: NetworkProblem,
  control: Control = { secondsLeft: () => Infinity },
): NetworkSolution {
  const { network, options } = problem;
  const scope = {
    highs,
    index: new NetworkIndex(network),
    options,
    horizon: cutHorizon(options, problem.intervals),
    control,
  };
  const planner = new Planner(scope, problem);
  const plan = planner.best();
  const { evaluation } = auditPlan(network, options, plan.decisions);
  return {
    decisions: plan.decisions,
    evaluation,
    ...planner.optimality(plan),
    sitesAlone: problem.withSitesAlone ? planner.sitesAlone(plan) : undefined,
    curve: problem.withCurve ? planner.curve() : [],
  };
}
