import { InputError, type SupersessionRow } from '@sparewise/domain';
import { findCycle, type Imported, Names, REFERENCE_KINDS, type ReferenceRows } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import { idsOf, type LedgerFile } from './files';

interface StoredRow {
  fileId: number;
  line: number;
  kind: keyof ReferenceRows;
  data: string;
}

type Located<Row> = Imported<Row> & { where: string };

/** The workspace's sites, cross-references, units and supersessions. */
export async function loadReferences(sql: Sql, inForce: LedgerFile[]): Promise<ReferenceRows> {
  const references: ReferenceRows = { sites: [], crossReferences: [], units: [], supersessions: [] };
  const files = new Map(inForce.map((file) => [file.id, file]));
  const rows = await sql.query<StoredRow>(
    `SELECT file_id AS "fileId", line, kind, data FROM master_rows WHERE file_id = ANY ($1) AND kind = ANY ($2)
     ORDER BY file_id, line`,
    [idsOf(inForce), REFERENCE_KINDS],
  );
  for (const { fileId, line, kind, data } of rows) {
    const { source, layout, name } = files.get(fileId) as LedgerFile;
    const located: Located<unknown> = {
      source,
      layout,
      file: fileId,
      row: JSON.parse(data),
      where: `${name}, line ${line}`,
    };
    (references[kind] as Imported<unknown>[]).push(located);
  }
  return references;
}

const LINKS_SHOWN = 10;

/** Throws an InputError that names the rows of a cycle, if the supersessions in these files form one. */
export async function refuseCycles(sql: Sql, inForce: LedgerFile[]): Promise<void> {
  if (!inForce.some(({ masterKinds }) => masterKinds.includes('supersessions'))) return;
  const { supersessions, crossReferences } = await loadReferences(sql, inForce);
  const cycle = findCycle(supersessions as Located<SupersessionRow>[], new Names(crossReferences));
  if (!cycle) return;
  const links = cycle.slice(0, LINKS_SHOWN).map(({ row, where }) => `${row.part} by ${row.successor} (${where})`);
  const more = cycle.length > LINKS_SHOWN ? `, and ${cycle.length - LINKS_SHOWN} more` : '';
  throw new InputError(`The supersessions would form a cycle: ${links.join(', ')}${more}.`);
}
