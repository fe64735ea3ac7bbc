import {
  InputError,
  type LoopRound,
  type NetworkOptions,
  type NetworkSummary,
  type RepairNetwork,
} from '@sparewise/domain';
import { type Collaborators, reasonOf } from './collaborators';
import type { FailureHistory, FailureOutlook } from './failures';
import type { Outcome } from './search/search';

interface Round {
  record: LoopRound;
  outlook: FailureOutlook;
  outcome: Outcome;
}

interface Trial {
  intervals: number;
  outcome?: Outcome;
  problem?: string;
}

export interface LoopResult {
  /** What to plan on in the end. */
  outlook: FailureOutlook;
  intervals: number;
  rounds: LoopRound[];
  end: NetworkSummary['loopEnd'];
}

/** The share of the time limit that is kept for the final plan. */
const RESERVED_TIME = 0.6;
/** The share of all the work that the loop is taken to be. */
const LOOP_WORK = 0.6;
/** Each holds its own tables, so memory sets this and not the number of cores. */
const TRIALS_AT_ONCE = 2;

function intervalsText(intervals: number): string {
  return intervals === 1 ? 'one interval' : `${intervals} intervals`;
}

/**
 * Figure 2 of Babaveisi et al. (2023): plan for each number of intervals, take the cheapest, forecast at that
 * interval length, and plan again until the number holds still.
 */
export class IntervalLoop {
  private readonly rounds: Round[] = [];
  private timedOut = false;

  constructor(
    private readonly network: RepairNetwork,
    private readonly options: NetworkOptions,
    private readonly history: FailureHistory,
    private readonly collaborators: Collaborators,
  ) {}

  async run(): Promise<LoopResult> {
    const [{ outlook, record }, end] = await this.settle();
    return { outlook, intervals: record.intervals, rounds: this.rounds.map((round) => round.record), end };
  }

  private async settle(): Promise<[Round, LoopResult['end']]> {
    const { intervals: fixed, max_rounds: mostRounds } = this.options;
    if (this.history.series.length === 0) return [await this.plan(), 'no-history'];
    if (fixed !== undefined) return [await this.plan(this.bucketFor(fixed)), 'settled'];
    let round = await this.plan();
    while (!this.timedOut) {
      const bucket = this.bucketFor(round.record.intervals);
      const since = this.rounds.findIndex(({ record }) => record.forecastMonths === bucket);
      if (since === this.rounds.length - 1) return [round, 'settled'];
      if (since >= 0)
        return [this.rounds.slice(since).reduce((a, b) => (this.beats(b.outcome, a.outcome) ? b : a)), 'cycle'];
      if (this.rounds.length >= mostRounds) return [round, 'round-limit'];
      if (this.secondsLeft() <= 0) break;
      round = await this.plan(bucket);
    }
    return [round, 'time-limit'];
  }

  private secondsLeft(): number {
    return this.collaborators.secondsLeft() - RESERVED_TIME * this.options.time_limit_seconds;
  }

  /** An interval's length in whole months, but no more than leaves the forecaster three sums. */
  private bucketFor(intervals: number): number {
    const months = Math.round(this.options.horizon_months / intervals);
    return Math.max(1, Math.min(months, Math.floor(this.history.months / 3)));
  }

  private beats(a: Outcome, b: Outcome): boolean {
    const measure = this.options.budget === undefined ? 'totalCost' : 'backorders';
    return a[measure] < b[measure] * (1 - 1e-9);
  }

  private async outlookFor(bucketMonths: number | undefined): Promise<FailureOutlook> {
    const { forecaster: method, horizon_months: horizon } = this.options;
    if (bucketMonths === undefined) return this.history.outlook(this.history.meanForecast(horizon), horizon);
    return this.history.outlook(
      await this.collaborators.forecast(this.history.series, { method, horizon, bucketMonths }),
      horizon,
    );
  }

  /** Tries each number of intervals, on a forecast in buckets of so many months or else on the history's mean. */
  private async plan(forecastMonths?: number): Promise<Round> {
    const round = this.rounds.length + 1;
    const outlook = await this.outlookFor(forecastMonths);
    const tried = await this.tryEach(round, outlook);
    let best: { intervals: number; outcome: Outcome } | undefined;
    for (const { intervals, outcome } of tried) {
      if (outcome && (!best || this.beats(outcome, best.outcome))) best = { intervals, outcome };
    }
    if (!best) throw new InputError(`There is no plan. With ${intervalsText(tried[0].intervals)}: ${tried[0].problem}`);
    const trials = tried.map(({ intervals, outcome, problem }) =>
      outcome
        ? { intervals, totalCost: outcome.totalCost, availability: outcome.availability }
        : { intervals, problem },
    );
    const record = { round, forecastMonths, trials, intervals: best.intervals, totalCost: best.outcome.totalCost };
    this.rounds.push({ record, outlook, outcome: best.outcome });
    return this.rounds[round - 1];
  }

  private async tryEach(round: number, outlook: FailureOutlook): Promise<Trial[]> {
    const { network, options, collaborators } = this;
    const numbers = options.intervals
      ? [options.intervals]
      : Array.from({ length: options.max_intervals }, (_, at) => at + 1);
    const trials: Trial[] = [];
    const takeTrials = async (): Promise<void> => {
      while (trials.length < numbers.length) {
        this.timedOut ||= this.secondsLeft() <= 0 && trials.some(({ outcome }) => outcome);
        if (this.timedOut) return;
        const trial: Trial = { intervals: numbers[trials.length] };
        const done = LOOP_WORK * (1 - 0.5 ** (round - 1 + trials.length / numbers.length));
        trials.push(trial);
        collaborators.report({ message: `round ${round}: trying ${intervalsText(trial.intervals)}`, done });
        await collaborators
          .estimate({ network, options, outlook, intervals: trial.intervals }, this.secondsLeft())
          .then(
            (outcome) => (trial.outcome = outcome),
            (error: unknown) => (trial.problem = reasonOf(error)),
          );
      }
    };
    await Promise.all(Array.from({ length: TRIALS_AT_ONCE }, takeTrials));
    return trials;
  }
}
