import { type Day, InputError, periodIndex, periodStart, type PlanContext, toDay, toIsoDate } from '@sparewise/domain';

export const LEAST_HISTORY_DAYS = 180;
const LONGEST_REPLAY_DAYS = 365;

/**
 * The day as of which the proof plans: the end of a period, a year before the history ends, or a third of the history
 * where that is less. Undefined where the history is too short to split.
 */
export function proofDay({ settings, historyStart, asOf }: PlanContext): Day | undefined {
  const chosen = settings.costing.proof_as_of;
  if (chosen !== undefined) {
    if (toDay(chosen) >= historyStart && toDay(chosen) < asOf) return toDay(chosen);
    throw new InputError(
      `costing.proof_as_of: ${chosen} must lie in the history, on or after ${toIsoDate(historyStart)} and before ${toIsoDate(asOf)}.`,
    );
  }
  const days = asOf - historyStart + 1;
  if (days < LEAST_HISTORY_DAYS) return undefined;
  const firstReplayed = asOf + 1 - Math.min(LONGEST_REPLAY_DAYS, Math.floor(days / 3));
  return periodStart(periodIndex(firstReplayed, settings.period), settings.period) - 1;
}
