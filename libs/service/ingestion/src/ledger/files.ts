import type { Day } from '@sparewise/domain';
import type { MasterKind } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import type { Source } from './sources';

/** What a file holds, noted while it is stored so that no later step has to scan its rows for it. */
export interface FileContents {
  masterKinds: MasterKind[];
  /** Those that its master data names. */
  sites: string[];
  currencies: string[];
  /** Counts of its movements. */
  withId: number;
  withoutId: number;
  firstDay: Day | null;
  lastDay: Day | null;
}

export interface LedgerFile extends FileContents {
  id: number;
  sourceId: number;
  source: string;
  /** The numbers of the imports that hold it. */
  heldBy: number[];
  feed: boolean;
  name: string;
  /** Of its bytes. */
  digest: string;
  /** A digest of the mapping and settings by which it was read. */
  reading: string;
  /** A later import of the same bytes, which stands in for this one. */
  replacedBy: number | null;
  layout: string;
  /** The span of a sheet with a column per period. */
  coversFrom: Day | null;
  coversTo: Day | null;
}

/** All of a workspace's files, oldest first. */
export function filesOf(sql: Sql, workspace: string): Promise<LedgerFile[]> {
  return sql.query<LedgerFile>(
    `SELECT files.id, source_id AS "sourceId", sources.name AS source, held_by AS "heldBy", feed, files.name, digest,
            reading, replaced_by AS "replacedBy", layout, master_kinds AS "masterKinds", sites, currencies,
            with_id AS "withId", without_id AS "withoutId", first_day AS "firstDay", last_day AS "lastDay",
            covers_from AS "coversFrom", covers_to AS "coversTo"
     FROM files JOIN sources ON sources.id = source_id WHERE workspace = $1 ORDER BY files.id`,
    [workspace],
  );
}

export async function filesInForce(sql: Sql, workspace: string): Promise<LedgerFile[]> {
  return (await filesOf(sql, workspace)).filter(({ replacedBy }) => replacedBy === null);
}

export function idsOf(rows: { id: number }[]): number[] {
  return rows.map(({ id }) => id);
}

export async function addFile(
  sql: Sql,
  source: Source,
  { heldBy, feed, name, digest, reading }: Pick<LedgerFile, 'heldBy' | 'feed' | 'name' | 'digest' | 'reading'>,
): Promise<number> {
  const [{ id }] = await sql.query<{ id: number }>(
    'INSERT INTO files (source_id, held_by, feed, name, digest, reading) VALUES ($1, $2, $3, $4, $5, $6) RETURNING id',
    [source.id, heldBy, feed, name, digest, reading],
  );
  return id;
}

/** Adds to what the file's movements came to so far. */
export async function noteContents(sql: Sql, fileId: number, contents: FileContents): Promise<void> {
  const { masterKinds, sites, currencies, withId, withoutId, firstDay, lastDay } = contents;
  await sql.query(
    `UPDATE files SET master_kinds = $2, sites = $3, currencies = $4, with_id = with_id + $5,
       without_id = without_id + $6, first_day = least(first_day, $7), last_day = greatest(last_day, $8) WHERE id = $1`,
    [fileId, masterKinds, sites, currencies, withId, withoutId, firstDay, lastDay],
  );
}
