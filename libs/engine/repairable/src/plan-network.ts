import {
  InputError,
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
import { IntervalLoop, type LoopResult } from './interval-loop';
import { FEW_ROUTINGS } from './search/search';
import type { NetworkSolution } from './solve';

/** Over all parts. The loop only compares, so its trials need few. */
const TRIAL_ROUTINGS = 200;

function notesOn(
  { partsOnNearestRoutings, stoppedBy, evaluation }: NetworkSolution,
  options: NetworkOptions,
): string[] {
  const unsteered = options.budget === undefined && options.target_availability === undefined;
  return [
    partsOnNearestRoutings > 0 &&
      `Parts with too many possible routings to try them all (see max_routings): ${partsOnNearestRoutings}. For them, the plan and its lower bound keep to routings in which each site draws on its nearest warehouse in use.`,
    stoppedBy === 'time-limit' && 'The time limit ended the search before it reached the gap that was asked for.',
    stoppedBy === 'search-ended' &&
      'The search ended without proving the gap that was asked for. The plan may be closer to the best than its bound shows.',
    unsteered &&
      evaluation.backorders > 0 &&
      evaluation.costs.baseShortage === 0 &&
      'Waiting costs nothing, so the cheapest plan buys no stock. Give parts a shortage_cost_per_day, or set a target availability or a budget.',
  ].filter((note) => note !== false);
}

/** Trials search only a few routings a part, unless that leaves no plan. Gives the options that they used, too. */
async function chooseIntervals(
  network: RepairNetwork,
  options: NetworkOptions,
  history: FailureHistory,
  collaborators: Collaborators,
): Promise<LoopResult & { trialOptions: NetworkOptions }> {
  const run = async (trialOptions: NetworkOptions) => ({
    ...(await new IntervalLoop(network, trialOptions, history, collaborators).run()),
    trialOptions,
  });
  const few = Math.ceil(TRIAL_ROUTINGS / network.parts.length);
  if (options.max_routings <= few) return run(options);
  return run({ ...options, max_routings: few }).catch((error: unknown) => {
    reasonOf(error);
    return run(options);
  });
}

/** The whole of a network's planning: the loop with forecasting, the final plan and its bound, and the studies. */
export async function planNetwork(
  given: RepairNetwork,
  options: NetworkOptions,
  collaborators: Collaborators,
): Promise<NetworkPlan> {
  const history = new FailureHistory(given, options.as_of);
  if (history.series.length === 0 && given.installed.every((row) => row.failuresPerUnitYear === undefined)) {
    throw new InputError(
      'There is nothing to plan: no failures in a whole month up to as_of, and no failure rates in installed.csv.',
    );
  }
  const network = { ...given, failures: [] };
  const { outlook, intervals, rounds, end, trialOptions } = await chooseIntervals(
    network,
    options,
    history,
    collaborators,
  );

  collaborators.report({ message: 'making the final plan', done: 0.6 });
  const solution = await collaborators.solve(
    { network, options, outlook, intervals, withSitesAlone: true },
    collaborators.secondsLeft(),
  );
  const { decisions, lowerBound, gap, stoppedBy, partsOnNearestRoutings, sitesAlone } = solution;
  const notes = notesOn(solution, options);

  collaborators.report({ message: 'drawing the cost against availability', done: 0.75 });
  const curveOptions = {
    ...options,
    max_routings: Math.min(options.max_routings, Math.max(FEW_ROUTINGS, trialOptions.max_routings)),
  };
  const seconds = collaborators.secondsLeft();
  const [curve, aggregation] = await Promise.all([
    seconds > 0 ? collaborators.curve({ network, options: curveOptions, outlook, intervals }, seconds) : [],
    studyAggregationLevels({ network, options: trialOptions, history }, collaborators, notes),
  ]);
  if (collaborators.secondsLeft() <= 0)
    notes.push('The time limit may have cut the curve of cost against availability short.');

  collaborators.report({ message: 'costing the plan', done: 0.95 });
  const { evaluation, levels } = await collaborators.evaluate({ network, options, decisions }, { recheck: true });
  const { totalCost, ...figures } = evaluation;
  const summary: NetworkSummary = {
    totalCost,
    lowerBound,
    gap,
    stoppedBy,
    partsOnNearestRoutings,
    start: history.start === undefined ? undefined : toIsoDate(history.start),
    parts: network.parts.length,
    intervals,
    intervalDays: cutHorizon(options, intervals).days,
    notes,
    ...figures,
    sitesAlone,
    rounds,
    loopEnd: end,
    curve,
    aggregation,
    options,
    nodes: network.nodes,
  };
  return { summary, tables: { ...decisions, levels } };
}
