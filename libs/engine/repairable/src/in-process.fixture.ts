import { forecast, studyAggregation, toPanel } from '@sparewise/engine-forecast';
import { auditPlan, availabilityCurve, type Collaborators, estimateNetwork, evaluatePlan, solveNetwork } from '.';

/** The loop's collaborators as plain calls. */
export function inProcess(highs, changes: Partial<Collaborators> = {}): Collaborators {
  return {
    solve: async (problem, seconds) => solveNetwork(highs, problem, { secondsLeft: () => seconds }),
    estimate: async (problem, seconds) => estimateNetwork(highs, problem, { secondsLeft: () => seconds }),
    curve: async (problem, seconds) => availabilityCurve(highs, problem, { secondsLeft: () => seconds }),
    forecast: async (series, { method, horizon, bucketMonths }) =>
      forecast(series, { method, horizon, aggregation: bucketMonths }).map(({ mean }) => mean),
    accuracy: async (series, request) => studyAggregation(toPanel(series), request).levels,
    evaluate: async ({ network, options, decisions }, { recheck }) =>
      (recheck ? auditPlan : evaluatePlan)(network, options, decisions),
    secondsLeft: () => Infinity,
    report: () => undefined,
    ...changes,
  };
}
