import type { Proposals, Snapshot } from '@sparewise/contracts';
import type { ForecastPart, PartInsight, PlanContext, SiteEvaluation, StockMove, StockRule } from '@sparewise/domain';
import { costBatch } from '@sparewise/engine-costing';
import { type CatalogueSurvey, decidePart, surveyCatalogue } from '@sparewise/engine-planner';
import {
  applyStanding,
  explainPart,
  findExceptions,
  overrideDecisions,
  type PlanException,
  vary,
} from '@sparewise/engine-workbench';
import { pack, packCompact, type Packed, unpack } from '@sparewise/platform-runtime';
import { draftsOfPart, type ProposalDraft } from '../proposals/proposal-draft';
import { batchRows, type BatchRows, exceptionLoad, EXCEPTIONS_PER_POLICY } from '../proposals/proposal-rows';
import type { StandingList } from './own-batches';

export interface BatchTask {
  snapshot: Packed<Snapshot>;
  forecasts: Packed<ForecastPart[]>;
  standing: Packed<StandingList>;
}

function standingParts(forecasts: ForecastPart[], standing: StandingList, { settings }: PlanContext): ForecastPart[] {
  const byPart = new Map(standing);
  return forecasts.map((part) => applyStanding(vary(part, settings.what_if), byPart.get(part.part) ?? []));
}

function propose(
  forecasts: ForecastPart[],
  standing: StandingList,
  surveyed: CatalogueSurvey,
  context: PlanContext,
): Proposals {
  const byPart = new Map(standing);
  const parts = standingParts(forecasts, standing, context);
  const decisions = parts.map((part) =>
    overrideDecisions(part, decidePart(part, surveyed, context), byPart.get(part.part) ?? [], context),
  );
  return { parts, decisions };
}

export function survey(task: {
  snapshot: Packed<Snapshot>;
  forecasts: Packed<ForecastPart[]>[];
  standing: Packed<StandingList>[];
  previous?: Packed<CatalogueSurvey>;
}): Packed<CatalogueSurvey> {
  const { context } = unpack(task.snapshot);
  const parts = {
    *[Symbol.iterator]() {
      for (const [at, batch] of task.forecasts.entries())
        yield* standingParts(unpack(batch), unpack(task.standing[at]), context);
    },
  };
  return pack(surveyCatalogue(parts, context, task.previous && unpack(task.previous)));
}

export function decide(task: BatchTask & { survey: Packed<CatalogueSurvey> }): Packed<Proposals> {
  return packCompact(
    propose(unpack(task.forecasts), unpack(task.standing), unpack(task.survey), unpack(task.snapshot).context),
  );
}

export interface RowsTask extends Omit<BatchTask, 'forecasts'> {
  review: number;
  firstId: number;
  proposals: Packed<Proposals>;
  costs: Packed<SiteEvaluation[][]>;
  moves: Packed<StockMove[]>;
}

/** A costed batch as rows of proposals and exceptions. */
export function rows(task: RowsTask): BatchRows {
  const { context } = unpack(task.snapshot);
  const { parts, decisions } = unpack(task.proposals);
  const [costs, standing] = [unpack(task.costs), new Map(unpack(task.standing))];
  const moves = new Map<string, StockMove[]>();
  for (const move of unpack(task.moves)) moves.set(move.part, [...(moves.get(move.part) ?? []), move]);
  const planned = parts.map((part, at) => ({ part, decisions: decisions[at], evaluations: costs[at] }));
  const result = batchRows(
    task.review,
    task.firstId,
    planned.map((one) => draftsOfPart(one, standing.get(one.part.part) ?? [], context)),
  );
  const exceptions = planned.flatMap((one) =>
    findExceptions(one, moves.get(one.part.part) ?? [], context, standing.get(one.part.part)),
  );
  result.loads.push(exceptionLoad(task.review, task.firstId * EXCEPTIONS_PER_POLICY, exceptions));
  return result;
}

function onlyPart(task: BatchTask & { part: string }): ForecastPart[] {
  return unpack(task.forecasts).filter(({ part }) => part === task.part);
}

/** One part planned again under the review's own survey, with the standing of today. */
export function replan(task: BatchTask & { part: string; survey: Packed<CatalogueSurvey> }): {
  drafts: ProposalDraft[];
  exceptions: PlanException[];
} {
  const { context } = unpack(task.snapshot);
  const standing = unpack(task.standing);
  const { parts, decisions } = propose(onlyPart(task), standing, unpack(task.survey), context);
  const { evaluations } = costBatch({ parts, decisions, moves: [] }, context);
  const planned = { part: parts[0], decisions: decisions[0], evaluations: evaluations[0] };
  return {
    drafts: draftsOfPart(planned, standing[0]?.[1] ?? [], context),
    exceptions: findExceptions(planned, [], context, standing[0]?.[1]),
  };
}

export function explain(
  task: BatchTask & { part: string; before: (StockRule | undefined)[]; after: StockRule[]; moves: Packed<StockMove[]> },
): PartInsight {
  const { context } = unpack(task.snapshot);
  const recorded = onlyPart(task);
  const [part] = standingParts(recorded, unpack(task.standing), context);
  const moves = unpack(task.moves).filter((move) => move.part === task.part);
  return explainPart(
    { part, before: task.before, after: task.after, moves, recorded: recorded[0].forecast.profiles },
    context,
  );
}
