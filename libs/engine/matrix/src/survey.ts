import type { Findings, ForecastPart, PlanContext } from '@sparewise/domain';
import { centreOf, type ClassLimits, limitsInWords, percent, ValueTally, wordColumn } from '@sparewise/engine-sp-lace';
import { weighCriteria, type Weighting } from './ahp';
import { CLASS_GRID, OWN_CELLS, PAPER_CELLS } from './cells';
import { rate } from './criticality';

export interface MatrixSurvey {
  unitCost: ClassLimits;
  weighting: Weighting;
  /** Criteria that no part has a mark for. */
  unmarked: string[];
  parts: number;
  withoutCriticality: number;
}

const ACCEPTED_INCONSISTENCY = 0.1;

export function survey(parts: Iterable<ForecastPart>, { settings }: PlanContext): MatrixSurvey {
  const weighting = weighCriteria(settings.matrix.comparisons);
  const costs = new ValueTally();
  const counts = { parts: 0, withoutCriticality: 0 };
  let unmarked = weighting.criteria.map(({ column }) => column);
  for (const part of parts) {
    costs.add(part.sites[centreOf(part)].terms.unitCost);
    const bases = part.sites.map(({ terms }) => rate(part.part, terms, weighting, settings.matrix).basis);
    counts.parts++;
    if (bases.includes('default')) counts.withoutCriticality++;
    unmarked = unmarked.filter((column) => part.sites.every(({ terms }) => wordColumn(terms, column) === undefined));
  }
  return { unitCost: costs.limits(), weighting, unmarked, ...counts };
}

function weightingNotes({ weighting: { criteria, consistencyRatio }, unmarked }: MatrixSurvey): string[] {
  if (criteria.length === 0) return [];
  const weights = criteria.map(({ column, weight }) => `${column} ${percent(weight)}`).join(', ');
  const verdict =
    consistencyRatio > ACCEPTED_INCONSISTENCY
      ? `above ${ACCEPTED_INCONSISTENCY}: the comparisons contradict each other and should be revised`
      : `within the accepted ${ACCEPTED_INCONSISTENCY}`;
  return [
    `Criticality weights: ${weights}. The consistency ratio is ${consistencyRatio.toFixed(3)}, ${verdict}.`,
    ...unmarked.map((column) => `No part has a mark in the column ${column}, so that criterion has no effect.`),
  ];
}

export function findings(found: MatrixSurvey, { settings }: PlanContext): Findings {
  const { cells, variation_limits: variation, default_criticality: assumed } = settings.matrix;
  const given = new Set(cells.map(({ cell }) => cell));
  const builtIn = (table: object): number => Object.keys(table).filter((cell) => !given.has(cell)).length;
  const notes = [
    `Classes: unit cost ${limitsInWords(found.unitCost, 'HML')}; variation of demand per ${settings.period} X up to ` +
      `${variation[0]}, Y up to ${variation[1]}, else Z.`,
    `Of the 27 cells, ${given.size} come from your matrix.csv, ${builtIn(PAPER_CELLS)} from the paper and ` +
      `${builtIn(OWN_CELLS)} are Sparewise’s own choice.`,
    ...weightingNotes(found),
  ];
  if (found.withoutCriticality > 0) {
    notes.push(
      `${found.withoutCriticality} of ${found.parts} parts have no criticality and no marks to score it by: taken as ` +
        `${assumed} (matrix.default_criticality).`,
    );
  }
  return { notes, classGrid: CLASS_GRID };
}
