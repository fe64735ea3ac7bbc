import type { ListOriginalNamesResponse, OriginalName } from '@sparewise/contracts';
import { type PartRow, Refusal } from '@sparewise/domain';
import { entryOf, Names, Units } from '@sparewise/engine-catalogue';
import type { Database } from '@sparewise/platform-database';
import { filesInForce, idsOf, type LedgerFile } from '../ledger/files';
import { loadReferences } from '../ledger/references';

function namesParts({ withId, withoutId, masterKinds }: LedgerFile): boolean {
  return (
    withId + withoutId > 0 || masterKinds.some((kind) => kind === 'parts' || kind === 'stock' || kind === 'policies')
  );
}

/** For each part in the workspace's names, the unit that each source's newest master data keeps it in. */
async function unitsByPart(
  database: Database,
  files: LedgerFile[],
  names: Names,
): Promise<Map<string, Map<string, string>>> {
  const sources = new Map(files.map(({ id, source }) => [id, source]));
  const units = new Map<string, Map<string, string>>();
  const pages = database.pages<{ fileId: number; data: string }>(
    `SELECT file_id AS "fileId", data FROM master_rows WHERE file_id = ANY ($1) AND kind = 'parts' AND data LIKE '%"unit":%'
     ORDER BY file_id, line`,
    [idsOf(files)],
  );
  for await (const page of pages) {
    for (const { fileId, data } of page) {
      const { part, unit } = JSON.parse(data) as PartRow;
      const source = sources.get(fileId) ?? '';
      if (unit !== undefined)
        entryOf(units, names.part(source, part), () => new Map<string, string>()).set(source, unit);
    }
  }
  return units;
}

async function sitesOf(database: Database, own: LedgerFile[], names: Names): Promise<OriginalName[]> {
  const [{ source, sourceId }] = own;
  const booked = await database.query<{ site: string }>(
    'SELECT DISTINCT site FROM movements WHERE source_id = $1 AND NOT repeated AND site IS NOT NULL ORDER BY site',
    [sourceId],
  );
  const originals = new Set([...booked.map(({ site }) => site), ...own.flatMap(({ sites }) => sites)]);
  return [...originals].map((original) => ({ name: names.site(source, original), original }));
}

/**
 * The parts and sites of one source. Where two of its names mean the same, the one to write to comes last: the one in
 * its newest master data. Without a source, it is the only one that has parts; with several, nothing is listed.
 */
export async function* originalNames(
  database: Database,
  workspace: string,
  asked: string,
): AsyncGenerator<ListOriginalNamesResponse> {
  const files = await filesInForce(database, workspace);
  const sources = [...new Set(files.filter(namesParts).map(({ source }) => source))].sort();
  if (asked !== '' && !sources.includes(asked)) {
    throw new Refusal(
      'not-found',
      `No parts came from a source named ${asked}. There are: ${sources.join(', ') || 'none'}.`,
    );
  }
  const references = await loadReferences(database, files);
  if (asked === '' && (sources.length !== 1 || references.crossReferences.length === 0)) return;

  const source = asked || sources[0];
  const own = files.filter((file) => file.source === source);
  const names = new Names(references.crossReferences);
  const units = new Units(references.units, names);
  const keptIn = sources.length > 1 ? await unitsByPart(database, files, names) : undefined;
  const describe = (original: string): OriginalName => {
    const name = names.part(source, original);
    const bySource = keptIn?.get(name);
    const unit = bySource?.get(source);
    if (!bySource || unit === undefined) return { name, original };
    return { name, original, unitFactor: units.factor(name, unit, units.ownUnit(name, [...bySource.values()], [])) };
  };

  yield { parts: [], sites: await sitesOf(database, own, names) };
  const pages = database.pages<{ part: string }>(
    `SELECT part FROM (
       SELECT DISTINCT part, 0 AS file_id FROM movements WHERE source_id = $1 AND NOT repeated
       UNION ALL
       SELECT part, file_id FROM master_rows WHERE file_id = ANY ($2) AND kind IN ('parts', 'stock', 'policies')) named
     GROUP BY part ORDER BY max(file_id), part`,
    [own[0].sourceId, idsOf(own)],
  );
  for await (const page of pages) yield { parts: page.map(({ part }) => describe(part)), sites: [] };
}
