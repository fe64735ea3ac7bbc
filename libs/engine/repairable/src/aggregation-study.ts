import type { AggregationResult, NetworkDecisions, NetworkOptions, RepairNetwork } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { type Collaborators, reasonOf } from './collaborators';
import type { FailureHistory } from './failures';

/** The paper tests on six months. */
const HELD_BACK_MONTHS = 6;
const FEWEST_MONTHS = 12;
/** A forecast of nothing still needs a route for the failures that do come. */
const LEAST_RATE = 1e-6;

/** The same levels and stock, with each part's flows in proportion to what really failed. */
function asItCame(decisions: NetworkDecisions, ratios: Map<string, number>): NetworkDecisions {
  const flows = decisions.flows.map((flow) =>
    flow.turn > 0 ? { ...flow, units: flow.units * (ratios.get(flow.part) ?? 1) } : flow,
  );
  return { ...decisions, flows };
}

/**
 * Plans the last months of the history from a forecast at each aggregation level, made without those months, and then
 * meets each plan with what really failed (after section 6-3 of Babaveisi et al.'s aggregation paper).
 */
export async function studyAggregationLevels(
  { network, options, history }: { network: RepairNetwork; options: NetworkOptions; history: FailureHistory },
  collaborators: Collaborators,
  notes: string[],
): Promise<AggregationResult[]> {
  if (options.aggregation_levels.length === 0 || history.series.length === 0) return [];
  const known = history.months - HELD_BACK_MONTHS;
  const levels = [...new Set(options.aggregation_levels)].filter((level) => 2 * level <= known).sort((a, b) => a - b);
  if (history.months < FEWEST_MONTHS || levels.length === 0) {
    notes.push(`The history of ${history.months} months is too short for the aggregation study.`);
    return [];
  }
  const method = options.forecaster;
  const earlier = history.series.map((series) => ({ ...series, values: series.values.slice(0, known) }));
  const trial = { ...options, horizon_months: HELD_BACK_MONTHS, budget: undefined };
  const results: AggregationResult[] = [];
  for (const { level, mase, arg, agf } of await collaborators.accuracy(history.series, { method, levels })) {
    if (collaborators.secondsLeft() <= 0) {
      notes.push('The time limit cut the aggregation study short.');
      break;
    }
    collaborators.report({
      message: `aggregation study, level ${level}`,
      done: 0.85 + (0.1 * levels.indexOf(level)) / levels.length,
    });
    const forecasts = (
      await collaborators.forecast(earlier, { method, horizon: HELD_BACK_MONTHS, bucketMonths: level })
    ).map((monthly) => monthly.map((units) => Math.max(units, LEAST_RATE)));
    try {
      const { decisions, evaluation } = await collaborators.solve(
        {
          network,
          options: trial,
          outlook: history.byBase(forecasts),
          intervals: 1,
        },
        collaborators.secondsLeft(),
      );
      const ratios = new Map(
        history.series.map(({ id, values }, at) => [id, sum(values.slice(known)) / sum(forecasts[at])]),
      );
      const { backorders, costs } = (
        await collaborators.evaluate(
          { network, options: trial, decisions: asItCame(decisions, ratios) },
          { recheck: false },
        )
      ).evaluation;
      const { totalCost: plannedCost, stockUnits, stockValue } = evaluation;
      const holdingAndShortageCost = costs.holding + costs.baseShortage + costs.repairShortage;
      results.push({
        months: level,
        plannedCost,
        stockUnits,
        stockValue,
        backorders,
        holdingAndShortageCost,
        mase,
        arg,
        agf,
      });
    } catch (error) {
      notes.push(`The aggregation study has no plan at level ${level}: ${reasonOf(error)}`);
    }
  }
  return results;
}
