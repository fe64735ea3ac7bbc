// Queries that read a file's bundles and counts where it has them, and its rows where it is loose.
import { hasMovements, idsOf, type LedgerFile } from './files';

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
