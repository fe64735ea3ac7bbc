import {
  type Decision,
  type Findings,
  type ForecastPart,
  type Outline,
  type PlanContext,
  type Strategy,
  type StrategyName,
} from '@sparewise/domain';
import { assessRules } from '@sparewise/engine-demand-model';
import { fiveGroup } from '@sparewise/engine-five-group';
import { matrix } from '@sparewise/engine-matrix';
import { optimal } from '@sparewise/engine-optimal';
import { spLace } from '@sparewise/engine-sp-lace';
import { withAssumptions } from './assumptions';
import { plannedParts, plannedPieces } from './planned-pieces';
import { settledDecisions } from './settled-sites';

const STRATEGIES: Record<StrategyName, Strategy> = { optimal, 'sp-lace': spLace, 'five-group': fiveGroup, matrix };

/** A strategy's view of the whole catalogue. Plain JSON. */
export interface CatalogueSurvey {
  /** The strategy's own. */
  survey: unknown;
  findings: Findings;
  detailColumns: readonly string[];
}

/** `previous` must come from the same strategy. */
export function surveyCatalogue(
  parts: Iterable<ForecastPart>,
  context: PlanContext,
  previous?: CatalogueSurvey,
): CatalogueSurvey {
  const strategy = STRATEGIES[context.settings.strategy];
  const survey = strategy.survey(plannedParts(parts), context, previous?.survey);
  const findings = strategy.findings(survey, context);
  if (context.settings.wait_days !== undefined && strategy !== optimal)
    findings.notes.unshift(`Only the strategy optimal aims at wait_days. This plan goes by its service level.`);
  return { survey, findings, detailColumns: strategy.detailColumns };
}

/** One decision for each of the part's sites, in their order. Whatever the strategy, each has an expected wait. */
export function decidePart(part: ForecastPart, { survey }: CatalogueSurvey, context: PlanContext): Decision[] {
  const strategy = STRATEGIES[context.settings.strategy];
  const planned = plannedPieces(part).flatMap((piece) =>
    withWaits(piece, withAssumptions(piece, strategy.decide(piece, survey, context)), context),
  );
  return withSettled(part, planned, context);
}

/** Puts what was planned for the part's pieces in the order of its sites, beside the decisions for those that are settled. */
function withSettled<Planned extends Outline>(
  part: ForecastPart,
  planned: Planned[],
  context: PlanContext,
): (Planned | Decision)[] {
  if (planned.length === part.sites.length && planned.every(({ site }, at) => site === part.sites[at].site))
    return planned;
  const settled = settledDecisions(part, context);
  return part.sites.flatMap<Planned | Decision>(
    ({ site }, at) => settled[at] ?? planned.filter((decision) => decision.site === site),
  );
}

function withWaits(part: ForecastPart, decisions: Decision[], context: PlanContext): Decision[] {
  if (decisions.every(({ expectedWaitDays }) => expectedWaitDays !== undefined)) return decisions;
  const outlooks = assessRules(
    part,
    decisions.map(({ rule }) => rule),
    context,
  );
  return decisions.map((decision, at) => ({ ...decision, expectedWaitDays: outlooks[at].waitDays }));
}

/** The decisions follow the order of the parts and their sites. */
export function decideCatalogue(
  parts: ForecastPart[],
  context: PlanContext,
): { decisions: Decision[][]; findings: Findings } {
  const survey = surveyCatalogue(parts, context);
  return { decisions: parts.map((part) => decidePart(part, survey, context)), findings: survey.findings };
}

/** The rules and promises of `decideCatalogue`, sooner where the strategy can leave out its reasons and findings. */
export function outlineCatalogue(parts: ForecastPart[], context: PlanContext): Outline[][] {
  const pieces = parts.map(plannedPieces);
  const outlines = STRATEGIES[context.settings.strategy].outline?.(pieces.flat(), context);
  if (!outlines) return decideCatalogue(parts, context).decisions;
  let next = 0;
  return parts.map((part, at) => {
    const own = outlines.slice(next, (next += pieces[at].length));
    return withSettled(part, own.length === 1 ? own[0] : own.flat(), context);
  });
}
