import type { Day } from '@sparewise/domain';
import { entryOf, foldName, type ReferenceRows, type SiteActivity, type Spelling } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import { acrossLedger } from '../ledger/across-ledger';
import { MovementEntity } from '../ledger/entities';
import { idsOf, type LedgerFile } from '../ledger/files';

// Raw, since these read every name in the ledger, and the query builder has no UNION.
const MASTER_ROWS = "master_rows WHERE file_id = ANY ($1) AND kind IN ('parts', 'policies', 'stock')";

/** PostgreSQL folds only ASCII alike everywhere, so it drops the rest, and `foldName` has the last word. */
function alikeQuery(files: LedgerFile[]): string {
  const booked = acrossLedger(files, {
    bundled: (condition) => `SELECT part FROM movement_bundles WHERE ${condition} AND first_day <= $2`,
    loose: (condition) => `SELECT DISTINCT part FROM movements WHERE ${condition} AND NOT repeated AND day <= $2`,
  });
  return `
    SELECT array_agg(part) AS names FROM (${booked} UNION SELECT DISTINCT part FROM ${MASTER_ROWS}) named
    GROUP BY upper(regexp_replace(part, '[.,]0$|[^!-~]|[.,]', '', 'g')) HAVING count(*) > 1`;
}

const USES = `
  SELECT part AS name, count(*) AS rows, bool_or(kind = 'parts') AS listed, bool_or(kind <> '') AS "inMasterData",
         min(ARRAY[file_id, line]) AS place
  FROM (SELECT source_id, part, file_id, line, '' AS kind FROM movements
        WHERE source_id = ANY ($3) AND NOT repeated AND day <= $2
        UNION ALL SELECT source_id, part, file_id, line, kind FROM ${MASTER_ROWS}) named
  WHERE part = ANY ($4) GROUP BY source_id, part`;

/** The names that differ from another of them only by case or spacing. */
function alike(names: Iterable<string>): string[] {
  const groups = new Map<string, Set<string>>();
  for (const name of names) entryOf(groups, foldName(name), () => new Set<string>()).add(name);
  return [...groups.values()].flatMap((group) => (group.size > 1 ? [...group] : []));
}

export async function partSpellings(sql: Sql, files: LedgerFile[], asOf: Day): Promise<Spelling[]> {
  const scope = [idsOf(files), asOf];
  const groups = await sql.query<{ names: string[] }>(alikeQuery(files), scope);
  const names = groups.flatMap((group) => alike(group.names));
  if (names.length === 0) return [];
  type Use = Pick<Spelling, 'name' | 'rows' | 'listed' | 'inMasterData'> & { place: [file: number, line: number] };
  const byId = new Map(files.map((file) => [file.id, file]));
  const sourceIds = [...new Set(files.map(({ sourceId }) => sourceId))];
  return (await sql.query<Use>(USES, [...scope, sourceIds, names])).map(({ place: [fileId, line], ...use }) => {
    const { source, name: file } = byId.get(fileId) as LedgerFile;
    return { kind: 'part', source, file, line, ...use };
  });
}

export async function siteSpellings(
  sql: Sql,
  files: LedgerFile[],
  activity: SiteActivity[],
  { sites }: ReferenceRows,
): Promise<Spelling[]> {
  const uses = [...activity, ...sites.map(({ source, row }) => ({ source, site: row.site, withdrawals: 0 }))];
  const spellings: Spelling[] = [];
  for (const name of alike(uses.map(({ site }) => site))) {
    const named = uses.filter(({ site }) => site === name);
    for (const source of new Set(named.map((use) => use.source))) {
      const own = files.filter((file) => file.source === source);
      const master = own.find((file) => file.sites.includes(name));
      const first = await sql.manager.findOne(MovementEntity, {
        where: { sourceId: own[0].sourceId, site: name, repeated: false },
        order: { fileId: 'ASC', line: 'ASC' },
      });
      spellings.push({
        kind: 'site',
        source,
        name,
        rows: named.reduce((total, use) => total + (use.source === source ? use.withdrawals : 0), 0),
        listed: sites.some(({ row }) => row.site === name),
        inMasterData: master !== undefined,
        file: (own.find(({ id }) => id === first?.fileId) ?? master)?.name,
        line: first?.line,
      });
    }
  }
  return spellings;
}
