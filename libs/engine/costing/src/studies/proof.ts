import {
  BUY_ON_DEMAND,
  type Day,
  type ForecastPart,
  type PartRecord,
  type PlanContext,
  type Proof,
  Refusal,
  STRATEGY_NAMES,
  type StrategyName,
  toIsoDate,
} from '@sparewise/domain';
import { netWithdrawals } from '@sparewise/engine-demand';
import { assessRules } from '@sparewise/engine-demand-model';
import { forecastCatalogue, outlineCatalogue } from '@sparewise/engine-planner';
import { asKnownOn } from './hindsight';
import { plannersRules } from './planners-rules';
import { LEAST_HISTORY_DAYS, proofDay } from './proof-date';
import { contextFor, type Sample, sizeOf } from './sample';
import { type Pledge, scorePledges } from './scoring';

/** With fewer withdrawals than this, chance alone moves a line fill of 95% by more than two points. */
const ENOUGH_LINES = 450;
/** Whole levels can leave a promise a little over its target, but not by this factor. */
const NOTABLY_LONGER = 1.1;

/** Plans the sample as of an earlier day, and replays what followed. A comparison does so for every strategy. Held parts are left out. */
export function prove(sample: Sample, context: PlanContext, comparison: boolean): Proof {
  const parts = sample.parts.filter(({ sites }) => sites.every(({ held }) => held === undefined));
  const proof: Proof = { sample: sizeOf(sample), comparison, entries: [], skipped: [], notes: [] };
  const day = proofDay(context);
  if (day === undefined) {
    const days = context.asOf - context.historyStart + 1;
    return {
      ...proof,
      notes: [`The history is too short to replay: that takes ${LEAST_HISTORY_DAYS} days, and it has ${days}.`],
    };
  }
  const gap = missingDemand(parts, day, context);
  if (gap) return { ...proof, notes: [gap] };

  const earlier = { ...contextFor(sample, context), asOf: day };
  const known = forecastCatalogue(
    parts.map((part) => asKnownOn(day, part, context)),
    earlier,
  );
  const own = context.settings.strategy;
  let planned: Pledge[][] | undefined;
  for (const strategy of comparison ? new Set([own, ...STRATEGY_NAMES]) : [own]) {
    try {
      const pledges = pledgesOf(strategy, parts, known, earlier);
      planned ??= pledges;
      proof.entries.push({ name: strategy, ...scorePledges(parts, pledges, day, context) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      proof.skipped.push({ strategy, cause: error.message });
    }
  }
  if (!planned) return proof;
  if (comparison) proof.plannersRules = plannersRules(parts, day, proof.entries[0].waitDays ?? 0, context);
  const ruled = parts.map(({ sites }) => sites.some(({ today }) => today));
  if (ruled.includes(true)) {
    const pledges = planned.map((sites, index) =>
      sites.map(({ rule }, at) => ({ rule: ruled[index] ? (parts[index].sites[at].today ?? BUY_ON_DEMAND) : rule })),
    );
    proof.entries.push({ name: 'today', ...scorePledges(parts, pledges, day, context) });
  }
  const period = { plannedAsOf: toIsoDate(day), replayedTo: toIsoDate(context.asOf) };
  const notes = caveats(proof, earlier);
  if (ruled.includes(true) && ruled.includes(false))
    notes.push('Parts with no policy today run on the plan’s in both replays, so they tilt neither.');
  return { ...proof, period, notes };
}

function missingDemand(parts: PartRecord[], day: Day, { historyStart, asOf }: PlanContext): string | undefined {
  const used = (from: Day, to: Day): boolean =>
    parts.some(({ sites }) =>
      sites.some(({ usage }) => netWithdrawals(usage, { historyStart: from, asOf: to }).days.length > 0),
    );
  if (!used(historyStart, day))
    return `Nothing was withdrawn up to ${toIsoDate(day)}, so there is nothing to plan from.`;
  return used(day + 1, asOf)
    ? undefined
    : `Nothing was withdrawn after ${toIsoDate(day)}, so there is nothing to replay.`;
}

/**
 * A strategy's promise is weighted by the demand that it expects: the calibrated model's for `optimal`, and the
 * history's for the others, which have one service level for lines and units alike.
 */
function pledgesOf(
  strategy: StrategyName,
  parts: PartRecord[],
  known: ForecastPart[],
  earlier: PlanContext,
): Pledge[][] {
  const context = { ...earlier, settings: { ...earlier.settings, strategy } };
  return outlineCatalogue(known, context).map((decisions, index) => {
    const part = known[index];
    const outlooks =
      strategy === 'optimal'
        ? assessRules(
            part,
            decisions.map(({ rule }) => rule),
            context,
          )
        : undefined;
    return parts[index].sites.map(({ site }): Pledge => {
      const at = decisions.findIndex((decision) => decision.site === site);
      if (at < 0) return { rule: BUY_ON_DEMAND };
      const { rule, expectedFillRate: lineFill, expectedWaitDays } = decisions[at];
      const { withdrawalsPerYear, unitsPerYear: usedPerYear } = part.forecast.profiles[at];
      const { linesPerYear, unitsPerYear, unitFill, waitDays } = outlooks?.[at] ?? {
        linesPerYear: withdrawalsPerYear,
        unitsPerYear: usedPerYear,
        unitFill: lineFill,
        waitDays: expectedWaitDays,
      };
      return { rule, promise: { linesPerYear, unitsPerYear, lineFill, unitFill, waitDays } };
    });
  });
}

function caveats(
  { entries, plannersRules: rules = [] }: Proof,
  { settings, historyStart, asOf }: PlanContext,
): string[] {
  const daysSeen = asOf - historyStart + 1;
  const [{ name: own, lines, promisedWaitDays = 0 }] = entries;
  const notes = [
    entries.some(({ name }) => name === 'today') &&
      'Today’s policies are the imported ones, from before any change by Sparewise. They may have been set with sight of the replayed period, which flatters them. The plans knew only which parts they stock, and not their levels.',
    ...rules.map(
      ({ name, setting }) =>
        `${name} is ${setting}, tuned on the replay itself to wait no longer than ${own}, or as little as it can.`,
    ),
    settings.wait_days === undefined &&
      entries.some(({ promisedLineFill = 1 }) => promisedLineFill < settings.service_level - 0.02) &&
      'A promise covers all withdrawals, also of parts left unstocked, so it can lie below the service level.',
    own === 'optimal' &&
      promisedWaitDays > (settings.wait_days ?? Infinity) * NOTABLY_LONGER &&
      `On what was known then, the guards on stock allowed no promise of ${settings.wait_days} days.`,
    lines < ENOUGH_LINES &&
      `The replay has only ${lines} ${lines === 1 ? 'withdrawal' : 'withdrawals'}, so chance alone can move its fill by several points.`,
    daysSeen < 365 && `The plans had only ${daysSeen} days of history to learn from.`,
  ];
  return notes.filter((note) => note !== false);
}
