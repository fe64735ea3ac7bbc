import { forecast, studyAggregation, toPanel } from '@sparewise/engine-forecast';
import { auditPlan, type Collaborators, evaluatePlan, solveNetwork } from '.';

/** The loop's collaborators as plain calls. */
export function inProcess(highs, changes: Partial<Collaborators> = {}): Collaborators {
  const secondsLeft = changes.secondsLeft ?? (() => Infinity);
  return {
    solve: async (problem) => solveNetwork(highs, problem, { secondsLeft }),
    forecast: async (series, { method, horizon, bucketMonths }) =>
      forecast(series, { method, horizon, aggregation: bucketMonths }).map(({ mean }) => mean),
    accuracy: async (series, request) => studyAggregation(toPanel(series), request).levels,
    evaluate: async ({ network, options, decisions }, { recheck }) => (recheck ? auditPlan : evaluatePlan)(network, options, decisions),
    secondsLeft,
    report: () => undefined,
    ...changes,
  };
}
