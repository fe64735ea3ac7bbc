// PostgreSQL takes far longer over a row than over its bytes. So an import also stores a file's movements in bundles, one
// part's to a row, and counts them by site, type and day, and reviews read those. Both only stand in for the rows of
// `movements`: once any of a file's is marked, changed or deleted, a trigger drops them and the file is loose.
import type { Day, MovementRow, MovementType } from '@sparewise/domain';

/** Bundles are stored with these numbers, so they never change. */
export const TYPE_CODES: Record<MovementType, number> = {
  issue: 0,
  return: 1,
  transfer: 2,
  order: 3,
  receipt: 4,
  scrap: 5,
  adjustment: 6,
  planned: 7,
};
const TYPES = Object.keys(TYPE_CODES) as MovementType[];

/** What most movements lack. An id may come alone. */
export type Extras = [
  id: string | null,
  reference?: string | null,
  unit?: string | null,
  unitCost?: number | null,
  dueDay?: number | null,
];

export interface MovementSink {
  (line: number, day: Day, quantity: number, type: MovementType, site: MovementRow['site'], extras?: Extras): void;
}

/**
 * A bundle is a flat list in JSON. Each movement is the step from the last one's line, the day, the quantity and the
 * type's code. Then come the site if it is not the last one's, null being none, and the extras if there are any.
 */
export function readBundle(bundle: string, add: MovementSink): void {
  const values = JSON.parse(bundle) as unknown[];
  let line = 0;
  let site: string | undefined;
  for (let at = 0; at < values.length;) {
    line += values[at++] as number;
    const day = values[at++] as Day;
    const quantity = values[at++] as number;
    const type = TYPES[values[at++] as number];
    if (at < values.length && (typeof values[at] === 'string' || values[at] === null))
      site = (values[at++] as string | null) ?? undefined;
    add(
      line,
      day,
      quantity,
      type,
      site,
      at < values.length && Array.isArray(values[at]) ? (values[at++] as Extras) : undefined,
    );
  }
}
