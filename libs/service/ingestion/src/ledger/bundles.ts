// PostgreSQL takes far longer over a row than over its bytes. So an import also stores a file's movements in bundles, one
// part's to a row, and counts them by site, type and day, and reviews read those. Both only stand in for the rows of
// `movements`: once any of a file's is marked, changed or deleted, a trigger drops them and the file is loose.
import type { Day, MovementRow, MovementType } from '@sparewise/domain';
import { hasMovements, idsOf, type LedgerFile } from './files';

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

/**
 * One query over the movements of these files, from a SELECT that reads the bundled ones and one that reads the loose.
 * Each is given its condition, which holds numbers only. The ledger is not touched where no file is loose.
 */
export function acrossLedger(
  files: LedgerFile[],
  select: Record<'bundled' | 'loose', (condition: string) => string>,
): string {
  const among = (some: LedgerFile[]): string => `file_id = ANY ('{${idsOf(some).join()}}')`;
  const loose = files.filter((file) => !file.bundled && hasMovements(file));
  const ofBundles = select.bundled(among(files.filter(({ bundled }) => bundled)));
  if (loose.length === 0) return ofBundles;
  const sourceIds = new Set(loose.map(({ sourceId }) => sourceId));
  return `${ofBundles} UNION ALL ${select.loose(`source_id IN (${[...sourceIds].join()}) AND ${among(loose)}`)}`;
}

/**
 * To select FROM: how many `rows` there are of a `source_id`, `file_id`, `site`, `type` and `day`, how many of them are
 * `positive`, and whether they are `repeated`. The same may come several times, to be added up.
 */
export function movementCounts(files: LedgerFile[]): string {
  const union = acrossLedger(files, {
    bundled: (condition) => `
      SELECT source_id, file_id, site, type, false AS repeated,
             unnest(days) AS day, unnest(rows_by_day) AS rows, unnest(positive_by_day) AS positive
      FROM movement_counts WHERE ${condition}`,
    loose: (condition) =>
      `SELECT source_id, file_id, site, type, repeated, day, 1, (quantity > 0)::integer FROM movements WHERE ${condition}`,
  });
  return `(${union}) counts`;
}
