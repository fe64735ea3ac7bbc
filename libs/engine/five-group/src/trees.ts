import type { Criticality } from '@sparewise/domain';

export type Group = 'A' | 'B' | 'C' | 'D' | 'E';
export type Level = 'low' | 'medium' | 'high';
export type Kind = 'generic' | 'specific';

export interface Criteria {
  kind: Kind;
  criticality: Criticality;
  leadTime: Level;
  price: Level;
}

export function levelOf(value: number, [low, medium]: [number, number]): Level {
  if (value <= low) return 'low';
  return value <= medium ? 'medium' : 'high';
}

/** Figures 1 to 3 of Teixeira et al. (2024). */
function genericLeaf({ criticality, leadTime, price }: Criteria): Group {
  if (criticality === 'vital') return leadTime === 'low' && price === 'high' ? 'B' : 'A';
  return criticality === 'essential' && leadTime !== 'low' ? 'A' : 'B';
}

/** Figures 4 to 6. */
function specificLeaf({ criticality, leadTime, price }: Criteria): Group | 'by-probability' {
  if (criticality === 'desirable') return leadTime === 'high' && price !== 'high' ? 'D' : 'E';
  return price === 'low' && (criticality === 'vital' || leadTime !== 'low') ? 'C' : 'by-probability';
}

/** The group, or that the chance of a failure within the lead time decides between C and D. */
export function leafOf(criteria: Criteria): Group | 'by-probability' {
  return criteria.kind === 'generic' ? genericLeaf(criteria) : specificLeaf(criteria);
}
