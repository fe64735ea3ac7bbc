import type { DemandPattern } from '@sparewise/domain';
import { type Demands, meanOfFirst } from './series';

const INTERVAL_LIMIT = 1.32;
const SQUARED_VARIATION_LIMIT = 0.49;

/** By the mean interval between demands and the squared variation of their sizes (Syntetos, Boylan and Croston 2005). */
export function patternOf({ sizes, count, periods }: Demands): DemandPattern {
  if (count === 0) return 'none';
  const size = meanOfFirst(sizes, count);
  let squares = 0;
  for (let at = 0; at < count; at++) squares += (sizes[at] - size) ** 2;
  const variable = count > 1 && squares / (count - 1) > SQUARED_VARIATION_LIMIT * size * size;
  if (periods / count > INTERVAL_LIMIT) return variable ? 'lumpy' : 'intermittent';
  return variable ? 'erratic' : 'smooth';
}
