import type { MovementType } from '@sparewise/domain';
import {
  type CatalogueContext,
  emptyPartRows,
  type Imported,
  type LedgerMovement,
  type PartRows,
  routes,
} from '@sparewise/engine-catalogue';
import type { Transaction } from '@sparewise/platform-database';
import { copyLine } from '@sparewise/platform-runtime';
import { StringDecoder } from 'node:string_decoder';
import { idsOf, type LedgerFile } from '../ledger/files';

type PartTable = 'parts' | 'policies' | 'stock';

const UNESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** A cell of COPY's text format. */
function unescape(cell: string): string {
  return cell.includes('\\') ? cell.replace(/\\(.)/g, (_, letter: string) => UNESCAPED[letter] ?? letter) : cell;
}

/** Loads the routes into a table of this transaction. False where there are none. */
async function loadRoutes(transaction: Transaction, files: LedgerFile[], context: CatalogueContext): Promise<boolean> {
  const sourceIds = new Map(files.map(({ source, sourceId }) => [source, sourceId]));
  const all = [...routes(context, [...sourceIds.keys()])];
  if (all.length === 0) return false;
  await transaction.query(
    'CREATE TEMP TABLE routes (source_id integer, part text COLLATE "C", goes_to text COLLATE "C") ON COMMIT DROP',
  );
  const lines = all.map(({ source, original, part }) => copyLine([sourceIds.get(source), original, part]));
  await transaction.copy('routes', [lines.join('')]);
  await transaction.query('ANALYZE routes');
  return true;
}

/** Movements and master data as one list, sorted by the part that they bear on. It holds numbers only, and no user's text. */
function sortedRowsQuery(files: LedgerFile[], { asOf, settings }: CatalogueContext, routed: boolean): string {
  const [key, original, join] = routed
    ? ['coalesce(goes_to, part)', 'CASE WHEN goes_to <> part THEN part END', 'LEFT JOIN routes USING (source_id, part)']
    : ['part', 'NULL', ''];
  const sourceIds = [...new Set(files.map(({ sourceId }) => sourceId))];
  const dated = `day <= ${asOf}${settings.import.future_planned ? " OR type = 'planned'" : ''}`;
  // What most movements lack travels as one cell, since an empty column costs as much to sort and split as a full one.
  const extras = `CASE WHEN num_nonnulls(${original}, id, reference, unit, unit_cost, due_day) > 0
    THEN json_build_array(${original}, id, reference, unit, unit_cost, due_day)::text END`;
  return `
    SELECT ${key} AS key, type, source_id, day, quantity, site, ${extras} COLLATE "C" FROM movements ${join}
    WHERE source_id IN (${sourceIds.join()}) AND NOT repeated AND (${dated})
      AND (type IN ('issue', 'return', 'planned', 'order', 'receipt') OR unit_cost IS NOT NULL)
    UNION ALL
    SELECT ${key}, kind, file_id, line, NULL, NULL, data FROM master_rows ${join}
    WHERE file_id IN (${idsOf(files).join()}) AND kind IN ('parts', 'policies', 'stock')
    ORDER BY key`;
}

type Extras = [
  part: string | null,
  id: string | null,
  reference: string | null,
  unit: string | null,
  unitCost: number | null,
  dueDay: number | null,
];

const NO_EXTRAS: Extras = [null, null, null, null, null, null];

/** Gathers the lines of the sorted list into the rows of one part after another. */
class PartGatherer {
  private readonly done: [string, PartRows][] = [];
  private readonly sources: Map<number, string>;
  private readonly files: Map<number, LedgerFile>;
  private key: string | undefined;
  private part = '';
  private rows = emptyPartRows();
  private master: { kind: PartTable; line: number; imported: Imported<never> }[] = [];

  constructor(files: LedgerFile[]) {
    this.sources = new Map(files.map(({ sourceId, source }) => [sourceId, source]));
    this.files = new Map(files.map((file) => [file.id, file]));
  }

  add(line: string): void {
    const [key, kind, owner, dayOrLine, quantity, site, rest] = line.split('\t');
    if (key !== this.key) {
      this.endPart();
      [this.key, this.part] = [key, unescape(key)];
    }
    if (quantity === '\\N') {
      const { id: file, source, layout } = this.files.get(Number(owner)) as LedgerFile;
      const imported = { source, layout, file, row: JSON.parse(unescape(rest)) as never };
      this.master.push({ kind: kind as PartTable, line: Number(dayOrLine), imported });
      return;
    }
    const extras = rest === '\\N' ? NO_EXTRAS : (JSON.parse(unescape(rest)) as Extras);
    const movement: LedgerMovement = {
      source: this.sources.get(Number(owner)) ?? '',
      day: Number(dayOrLine),
      type: kind as MovementType,
      quantity: Number(quantity),
      site: site === '\\N' ? undefined : unescape(site),
      part: extras[0] ?? this.part,
      id: extras[1] ?? undefined,
      reference: extras[2] ?? undefined,
      unit: extras[3] ?? undefined,
      unitCost: extras[4] ?? undefined,
      dueDay: extras[5] ?? undefined,
    };
    this.rows.movements.push(movement);
  }

  endPart(): void {
    if (this.key === undefined) return;
    this.master.sort((a, b) => a.imported.file - b.imported.file || a.line - b.line);
    for (const { kind, imported } of this.master) this.rows[kind].push(imported);
    this.done.push([this.part, this.rows]);
    [this.key, this.rows, this.master] = [undefined, emptyPartRows(), []];
  }

  /** The parts that are complete, once each. */
  take(): [string, PartRows][] {
    return this.done.splice(0);
  }
}

/**
 * The rows of each part, in the order of `compareText`, a few parts at a time. PostgreSQL sorts, on disk where it must,
 * so memory holds no more than those parts.
 */
export async function* rowsByPart(
  transaction: Transaction,
  files: LedgerFile[],
  context: CatalogueContext,
): AsyncGenerator<[string, PartRows][]> {
  const routed = await loadRoutes(transaction, files, context);
  // Reading the ledger in the order of its index would jump about the whole table.
  await transaction.query(
    "SET LOCAL work_mem = '64MB'; SET LOCAL enable_indexscan = off; SET LOCAL enable_nestloop = off",
  );
  const stream = await transaction.copyOut(sortedRowsQuery(files, context, routed));
  const gatherer = new PartGatherer(files);
  const decoder = new StringDecoder();
  let unfinished = '';
  try {
    for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
      const lines = (unfinished + decoder.write(chunk as Buffer)).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines) gatherer.add(line);
      yield gatherer.take();
    }
  } finally {
    // A COPY that is left half read would block its connection for good.
    stream.on('error', () => undefined).resume();
  }
  gatherer.endPart();
  yield gatherer.take();
}
