import { type Day, toIsoDate } from '@sparewise/domain';
import { counted } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import { movementCounts } from '../ledger/across-ledger';
import { SourceEntity } from '../ledger/entities';
import type { LedgerFile } from '../ledger/files';
import { importsInForce } from '../ledger/import-log';
import { describeMissing } from '../ledger/missing';
import { overlapsAmong } from '../ledger/overlaps';
import { staleCounts } from '../live/stale-count';

async function newerData(sql: Sql, files: LedgerFile[], asOf: Day, until: Day): Promise<string[]> {
  const reaching = files.filter(({ lastDay }) => lastDay !== null && lastDay > asOf);
  if (reaching.length === 0) return [];
  const [{ count, last }] = await sql.query<{ count: number; last: Day }>(
    `SELECT coalesce(sum(rows), 0) AS count, max(day) AS last FROM ${movementCounts(reaching)}
     WHERE NOT repeated AND day BETWEEN $1 AND $2 AND type IN ('issue', 'return')`,
    [asOf + 1, until],
  );
  if (count === 0) return [];
  return [
    `Left out: ${counted(count, 'newer movement')}, dated after as_of (${toIsoDate(asOf)}) and up to ${toIsoDate(last)}. ` +
      `To plan on them, take as_of out of the settings, or pass --as-of ${toIsoDate(last)}.`,
  ];
}

/** What each source's latest import lacked, unless it was a full snapshot. */
async function stillCounted(sql: Sql, files: LedgerFile[]): Promise<string[]> {
  if (new Set(files.flatMap(({ heldBy }) => heldBy)).size < 2) return [];
  const { workspace } = await sql.manager.findOneByOrFail(SourceEntity, { id: files[0].sourceId });
  const latest = new Map((await importsInForce(sql, workspace)).map((made) => [made.sourceId, made]));
  return [...latest.values()].flatMap(({ number, full, missing }) =>
    missing && !full
      ? `Import ${number} lacks what earlier ones brought, and this review still counts it: ${describeMissing(missing)}. ` +
        'If that is gone from the ERP, import the files as a full snapshot (--full).'
      : [],
  );
}

/** What a review says before any figure. Undefined where there is nothing. */
export async function reviewWarnings(
  sql: Sql,
  files: LedgerFile[],
  { asOf, defaults, plausibleDays }: { asOf: Day; defaults: Record<string, unknown>; plausibleDays: { last: Day } },
): Promise<string[] | undefined> {
  const warnings = [
    ...('as_of' in defaults ? [] : await newerData(sql, files, asOf, plausibleDays.last)),
    ...staleCounts(files, asOf),
    ...(await overlapsAmong(sql, files)),
    ...(await stillCounted(sql, files)),
  ];
  return warnings.length > 0 ? warnings : undefined;
}
