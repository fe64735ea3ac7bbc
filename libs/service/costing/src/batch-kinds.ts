import { batchKind } from '@sparewise/contracts';
import type { Studies, Tally } from '@sparewise/engine-costing';

/** One for each batch of `Costs`. */
export const Tallies = batchKind<Tally>('costing', 'tallies');

/** A single value. */
export const StudyResults = batchKind<Studies>('costing', 'studies');
