import type { Day, LedgerScope, MovementType } from '@sparewise/domain';
import { entryOf, type IsAfterCount, plausibleSpan } from '@sparewise/engine-catalogue';
import type { Sql } from '@sparewise/platform-database';
import { answersOf } from '../doubts/answers';
import { movementCounts } from '../ledger/across-ledger';
import type { LedgerFile } from '../ledger/files';
import { importOf, reflectedBy } from './stale-count';

interface Booked {
  fileId: number;
  day: Day;
  type: MovementType;
  rows: number;
}

const latest = (days: Day[]): Day => days.reduce((last, day) => Math.max(last, day), -Infinity);

/** What is pushed after a stock list always comes after its count, and so does a later file's later day. */
function countOrder(files: LedgerFile[], booked: Booked[]): IsAfterCount {
  const byId = new Map(files.map((file) => [file.id, file]));
  const lastDays = new Map<number, Day>();
  for (const { fileId, day } of booked) lastDays.set(fileId, Math.max(day, lastDays.get(fileId) ?? day));
  const lists = files.filter(({ masterKinds }) => masterKinds.includes('stock'));
  const countedTo = new Map<LedgerFile, Day>();
  const dayOf = (list: LedgerFile): Day => {
    const own = files.filter(({ id, sourceId }) => sourceId === list.sourceId && lastDays.has(id));
    return latest(reflectedBy(list, own).map(({ id }) => lastDays.get(id) ?? -Infinity));
  };
  return ({ file: fileId = 0, source, day }, countFile) => {
    const file = byId.get(fileId);
    const list = countFile === undefined ? lists.find((each) => each.source === source) : byId.get(countFile);
    if (!file || !list || importOf(file) <= importOf(list)) return false;
    return file.feed || day > entryOf(countedTo, list, () => dayOf(list));
  };
}

/** How far the ledger reaches, stray dates aside, and which of its movements the counts do not reflect yet. */
export async function readLedgerDays(
  sql: Sql,
  workspace: string,
  files: LedgerFile[],
  earliest: Day,
): Promise<{ scope: LedgerScope; isAfterCount: IsAfterCount }> {
  const all = await sql.query<Booked>(
    `SELECT file_id AS "fileId", day, type, sum(rows) AS rows FROM ${movementCounts(files)}
     WHERE type <> 'planned' GROUP BY file_id, day, type ORDER BY day`,
  );
  const byDay = new Map<Day, number>();
  for (const { day, rows } of all) byDay.set(day, rows + (byDay.get(day) ?? 0));
  const counts = [...byDay].map(([day, rows]) => ({ day, rows }));
  const today = Math.max(earliest, plausibleSpan(counts, await answersOf(sql, workspace)).last);
  const booked = all.filter(({ day }) => day <= today);
  const [lastReceipt, lastOrder] = ['receipt', 'order'].map(
    (kind) => booked.findLast(({ type }) => type === kind)?.day,
  );
  const stockListed = files.some(({ masterKinds }) => masterKinds.includes('stock'));
  return { scope: { today, stockListed, lastReceipt, lastOrder }, isAfterCount: countOrder(files, booked) };
}
