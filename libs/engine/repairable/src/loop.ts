import {
  InputError,
  type LoopRound,
  type NetworkOptions,
  type NetworkPlan,
  type NetworkSummary,
  type RepairNetwork,
  toIsoDate,
} from '@sparewise/domain';
import { studyAggregationLevels } from './aggregation-study';
import { type Collaborators, reasonOf } from './collaborators';
import { FailureHistory } from './failures';
import { cutHorizon } from './horizon';
import { FEW_ROUTINGS } from './search/search';
import type { NetworkProblem, NetworkSolution } from './solve';

interface Round {
  record: LoopRound;
  problem: NetworkProblem;
  solution: NetworkSolution;
}

class PlanningLoop {
  /** Without its history, which no solve needs. */
  readonly network: RepairNetwork;
  readonly history: FailureHistory;
  readonly rounds: Round[] = [];
  private timedOut = false;

  constructor(
    network: RepairNetwork,
    readonly options: NetworkOptions,
    private readonly collaborators: Collaborators,
  ) {
    this.network = { ...network, failures: [] };
    this.history = new FailureHistory(network, options.as_of);
    if (this.history.series.length === 0 && network.installed.every((row) => row.failuresPerUnitYear === undefined)) {
      throw new InputError(
        'There is nothing to plan: no failures in a whole month up to as_of, and no failure rates in installed.csv.',
      );
    }
  }

  /** Figure 2 of the paper. Gives the round whose plan stands. */
  async run(): Promise<{ round: Round; end: NetworkSummary['loopEnd'] }> {
    const { intervals: fixed, max_rounds: mostRounds } = this.options;
    if (this.history.series.length === 0) return { round: await this.plan(), end: 'no-history' };
    if (fixed !== undefined) return { round: await this.plan(this.bucketFor(fixed)), end: 'settled' };
    for (let round = await this.plan(); ;) {
      if (this.timedOut) return { round, end: 'time-limit' };
      const bucket = this.bucketFor(round.record.intervals);
      const since = this.rounds.findIndex(({ record }) => record.forecastMonths === bucket);
      if (since === this.rounds.length - 1) return { round, end: 'settled' };
      if (since >= 0)
        return {
          round: this.rounds.slice(since).reduce((a, b) => (this.better(b.solution, a.solution) ? b : a)),
          end: 'cycle',
        };
      if (this.rounds.length >= mostRounds) return { round, end: 'round-limit' };
      if (this.collaborators.secondsLeft() <= 0) return { round, end: 'time-limit' };
      round = await this.plan(bucket);
    }
  }

  /** An interval's length in whole months, but no more than leaves the forecaster three sums. */
  private bucketFor(intervals: number): number {
    return Math.max(
      1,
      Math.min(Math.round(this.options.horizon_months / intervals), Math.floor(this.history.months / 3)),
    );
  }

  better({ evaluation: a }: NetworkSolution, { evaluation: b }: NetworkSolution): boolean {
    return this.options.budget === undefined
      ? a.totalCost < b.totalCost * (1 - 1e-9)
      : a.backorders < b.backorders * (1 - 1e-9);
  }

  /** Plans for each number of intervals, on a forecast in buckets of so many months or else on the history's mean. */
  private async plan(forecastMonths?: number): Promise<Round> {
    const { network, options, collaborators, history } = this;
    const [round, horizon] = [this.rounds.length + 1, options.horizon_months];
    const forecasts =
      forecastMonths === undefined
        ? history.meanForecast(horizon)
        : await collaborators.forecast(history.series, {
            method: options.forecaster,
            horizon,
            bucketMonths: forecastMonths,
          });
    const outlook = history.outlook(forecasts, horizon);
    const numbers = options.intervals
      ? [options.intervals]
      : Array.from({ length: options.max_intervals }, (_, at) => at + 1);
    const trials: LoopRound['trials'] = [];
    let best: Omit<Round, 'record'> | undefined;
    for (const [at, intervals] of numbers.entries()) {
      this.timedOut = best !== undefined && collaborators.secondsLeft() <= 0;
      if (this.timedOut) break;
      const done = 0.6 * (1 - 0.5 ** (round - 1 + at / numbers.length));
      collaborators.report({ message: `round ${round}: planning with ${intervalsText(intervals)}`, done });
      const problem = { network, options, outlook, intervals };
      try {
        const solution = await collaborators.solve(problem);
        trials.push({
          intervals,
          totalCost: solution.evaluation.totalCost,
          availability: solution.evaluation.availability,
        });
        if (!best || this.better(solution, best.solution)) best = { problem, solution };
      } catch (error) {
        trials.push({ intervals, problem: reasonOf(error) });
      }
    }
    if (!best)
      throw new InputError(`There is no plan, even with ${intervalsText(trials[0].intervals)}. ${trials[0].problem}`);
    const record = {
      round,
      forecastMonths,
      trials,
      intervals: best.problem.intervals,
      totalCost: best.solution.evaluation.totalCost,
    };
    const cost = Math.round(record.totalCost).toLocaleString('en-US');
    collaborators.report({
      message: `round ${round}: best with ${intervalsText(record.intervals)}, at ${cost}`,
      done: 0.6 * (1 - 0.5 ** round),
    });
    this.rounds.push({ record, ...best });
    return { record, ...best };
  }
}

function intervalsText(intervals: number): string {
  return intervals === 1 ? 'one interval' : `${intervals} intervals`;
}

function notesOn({ partsOnNearestRoutings, stoppedBy }: NetworkSolution): string[] {
  const notes: string[] = [];
  if (partsOnNearestRoutings > 0) {
    notes.push(
      `${partsOnNearestRoutings} parts have too many possible routings to try them all (see max_routings). For them, the plan and its lower bound keep to routings in which each site draws on its nearest warehouse in use.`,
    );
  }
  if (stoppedBy === 'time-limit')
    notes.push('The time limit ended the search before it reached the gap that was asked for.');
  if (stoppedBy === 'search-ended')
    notes.push(
      'The search ended without proving the gap that was asked for. The plan may be closer to the best than its bound shows.',
    );
  return notes;
}

/** The loop's trials search only a few routings a part, unless that leaves no plan. */
async function runLoop(
  network: RepairNetwork,
  options: NetworkOptions,
  collaborators: Collaborators,
): Promise<{ loop: PlanningLoop; round: Round; end: NetworkSummary['loopEnd'] }> {
  if (options.max_routings > FEW_ROUTINGS) {
    const quick = new PlanningLoop(network, { ...options, max_routings: FEW_ROUTINGS }, collaborators);
    try {
      return { loop: quick, ...(await quick.run()) };
    } catch (error) {
      collaborators.report({ message: `trying more routings, because: ${reasonOf(error)}`, done: 0 });
    }
  }
  const loop = new PlanningLoop(network, options, collaborators);
  return { loop, ...(await loop.run()) };
}

/**
 * Plans a network by the interactive procedure of Babaveisi et al. (2023): plan for each number of intervals, take
 * the cheapest, forecast at that interval length, and plan again until the number holds still.
 */
export async function planNetwork(
  network: RepairNetwork,
  options: NetworkOptions,
  collaborators: Collaborators,
): Promise<NetworkPlan> {
  const { loop, round, end } = await runLoop(network, options, collaborators);
  const { history } = loop;
  const unlessOutOfTime = (
    message: string,
    done: number,
    problem: NetworkProblem,
  ): Promise<NetworkSolution> | undefined => {
    if (collaborators.secondsLeft() <= 0) return undefined;
    collaborators.report({ message, done });
    return collaborators.solve(problem);
  };
  const full = await unlessOutOfTime('searching every routing', 0.6, {
    ...round.problem,
    options,
    withSitesAlone: true,
  });
  const solution =
    full && (full.stoppedBy !== 'time-limit' || loop.better(full, round.solution)) ? full : round.solution;
  const { decisions, lowerBound, gap, stoppedBy, partsOnNearestRoutings, sitesAlone } = solution;
  const notes = notesOn(solution);
  const curve =
    (await unlessOutOfTime('drawing the cost against availability', 0.75, { ...round.problem, withCurve: true }))
      ?.curve ?? [];
  if (collaborators.secondsLeft() <= 0) notes.push('The time limit cut the comparisons short.');
  const aggregation = await studyAggregationLevels(
    { network: loop.network, options: loop.options, history },
    collaborators,
    notes,
  );
  collaborators.report({ message: 'costing the plan', done: 0.95 });
  const { evaluation, levels } = await collaborators.evaluate(
    { network: loop.network, options, decisions },
    { recheck: true },
  );
  const summary: NetworkSummary = {
    ...evaluation,
    lowerBound,
    gap,
    stoppedBy,
    partsOnNearestRoutings,
    options,
    start: history.start === undefined ? undefined : toIsoDate(history.start),
    parts: network.parts.length,
    nodes: network.nodes,
    intervals: decisions.intervals,
    intervalDays: cutHorizon(options, decisions.intervals).days,
    rounds: loop.rounds.map(({ record }) => record),
    loopEnd: end,
    curve,
    aggregation,
    sitesAlone,
    notes,
  };
  return { summary, tables: { ...decisions, levels } };
}
