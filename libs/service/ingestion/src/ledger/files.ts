import type { Day, FileReport } from '@sparewise/domain';
import type { MasterKind } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import { Any } from 'typeorm';
import { FileEntity } from './entities';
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
  /** Whether its movements can be read from bundles. */
  bundled: boolean;
}

/** All of a workspace's files, oldest first. */
export async function filesOf(sql: Sql, workspace: string): Promise<LedgerFile[]> {
  const files = await sql.manager.find(FileEntity, {
    where: { source: { workspace } },
    relations: { source: true },
    order: { id: 'ASC' },
  });
  return files.map((file) => ({ ...file, source: file.source.name }));
}

/** How each of these files was read. A feed has no report. */
export async function reportsOf(sql: Sql, files: { id: number }[]): Promise<Map<number, FileReport>> {
  const rows = await sql.manager.find(FileEntity, {
    select: { id: true, report: true },
    where: { id: Any(idsOf(files)) },
  });
  return new Map(rows.flatMap(({ id, report }) => (report === null ? [] : [[id, JSON.parse(report) as FileReport]])));
}

export function hasMovements({ withId, withoutId }: FileContents): boolean {
  return withId + withoutId > 0;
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
  const file = { sourceId: source.id, heldBy, feed, name, digest, reading };
  return (await sql.manager.insert(FileEntity, file)).identifiers[0].id as number;
}

/** Adds to what the file's movements came to so far. */
export async function noteContents(sql: Sql, fileId: number, contents: FileContents): Promise<void> {
  const { masterKinds, sites, currencies, withId, withoutId, firstDay, lastDay } = contents;
  await sql.manager
    .createQueryBuilder()
    .update(FileEntity)
    .set({
      ...{ masterKinds, sites, currencies },
      withId: () => 'with_id + :withId',
      withoutId: () => 'without_id + :withoutId',
      firstDay: () => 'least(first_day, :firstDay)',
      lastDay: () => 'greatest(last_day, :lastDay)',
    })
    .where({ id: fileId })
    .setParameters({ withId, withoutId, firstDay, lastDay })
    .execute();
}
