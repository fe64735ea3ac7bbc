import { type Criticality, InputError, type PartTerms, type Settings } from '@sparewise/domain';
import { wordColumn } from '@sparewise/engine-sp-lace';
import type { Weighting } from './ahp';

export interface Rating {
  criticality: Criticality;
  basis: 'given' | 'scored' | 'default';
  score?: number;
}

const MARKS = new Map(Object.entries({ vital: 3, essential: 2, desirable: 1, v: 3, e: 2, d: 1 }));

function markOf(part: string, terms: PartTerms, column: string): number | undefined {
  const word = wordColumn(terms, column);
  if (word === undefined) return undefined;
  const mark = MARKS.get(word) ?? Number(word.replace(',', '.'));
  if (mark >= 1 && mark <= 3) return mark;
  throw new InputError(`part ${part}: ${column} is "${word}"; write vital, essential, desirable or a mark from 1 to 3`);
}

/** As given, or else by the weighted mean of the part's marks, leaving out the criteria that it has no mark for. */
export function rate(part: string, terms: PartTerms, { criteria }: Weighting, options: Settings['matrix']): Rating {
  if (terms.criticality) return { criticality: terms.criticality, basis: 'given' };
  let total = 0;
  let weights = 0;
  for (const { column, weight } of criteria) {
    const mark = markOf(part, terms, column);
    if (mark === undefined) continue;
    total += weight * mark;
    weights += weight;
  }
  if (weights === 0) return { criticality: options.default_criticality, basis: 'default' };
  const score = Math.round((100 * total) / weights) / 100;
  const [essentialFrom, vitalFrom] = options.score_limits;
  if (score >= vitalFrom) return { criticality: 'vital', basis: 'scored', score };
  return { criticality: score >= essentialFrom ? 'essential' : 'desirable', basis: 'scored', score };
}
