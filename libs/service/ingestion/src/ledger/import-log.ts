import type { ImportSummary } from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import type { Sql } from '@sparewise/platform-database';
import type { Source } from './sources';

const timeText = (column: string): string => `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const SUMMARIES = `
  SELECT number, sources.name AS source, kind, ${timeText('imported_at')} AS "importedAt", actor,
         file_names AS "fileNames", rows_added AS "rowsAdded", rows_repeated AS "rowsRepeated",
         rows_rejected AS "rowsRejected", reports AS "reportsJson", coalesce(${timeText('undone_at')}, '') AS "undoneAt",
         coalesce(undone_by, '') AS "undoneBy"
  FROM imports JOIN sources ON sources.id = source_id WHERE imports.workspace = $1`;

/** The caller has the workspace's turn, so numbers have no gaps. */
export async function startImport(sql: Sql, source: Source, kind: 'files' | 'feed', actor: string): Promise<number> {
  const [{ number }] = await sql.query<{ number: number }>(
    `INSERT INTO imports (workspace, number, source_id, kind, actor)
     SELECT $1, coalesce(max(number), 0) + 1, $2, $3, $4 FROM imports WHERE workspace = $1 RETURNING number`,
    [source.workspace, source.id, kind, actor],
  );
  return number;
}

export async function findImport(sql: Sql, workspace: string, number: number): Promise<ImportSummary> {
  const [found] = await sql.query<ImportSummary>(`${SUMMARIES} AND number = $2`, [workspace, number]);
  if (!found) throw new Refusal('not-found', `The workspace has no import ${number}.`);
  return found;
}

/** Newest first. */
export function importsBefore(sql: Sql, workspace: string, before: number, limit: number): Promise<ImportSummary[]> {
  const page = `${SUMMARIES} AND number < $2::float8 ORDER BY number DESC LIMIT $3`;
  return sql.query<ImportSummary>(page, [workspace, before, limit]);
}
