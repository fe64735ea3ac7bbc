import { MOVEMENT_TYPES } from '@sparewise/domain';
import { type CatalogueContext, type PartRows, routes } from '@sparewise/engine-catalogue';
import type { Transaction } from '@sparewise/platform-database';
import { copyLine } from '@sparewise/platform-runtime';
import { acrossLedger } from '../ledger/across-ledger';
import { idsOf, type LedgerFile } from '../ledger/files';
import { planForLoadedRows } from '../ledger/tables';
import { blocksOf, KINDS, PART_TABLES, partsOfBlock, PLANNING_TYPES } from './part-blocks';

const placeOf = (column: string, kinds: readonly (typeof KINDS)[number][]): string =>
  `CASE ${column} ${kinds.map((kind) => `WHEN '${kind}' THEN ${KINDS.indexOf(kind)}`).join(' ')} END`;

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

/** Narrows or widens the rows that a snapshot reads. */
export interface RowChoice {
  /** Only the parts that rows under these names bear on. */
  only?: string[];
  /** Also transfers, scrap and adjustments. */
  allTypes?: boolean;
}

/** These names, and the parts that their rows go to. */
function partsReached(names: string[], files: LedgerFile[], context: CatalogueContext): Set<string> {
  const [given, parts] = [new Set(names), new Set(names)];
  for (const { original, part } of routes(context, [...new Set(files.map(({ source }) => source))]))
    if (given.has(original)) parts.add(part);
  return parts;
}

/** Loads every name under which the parts have rows into a table of this transaction. */
async function loadChosen(transaction: Transaction, parts: string[], routed: boolean): Promise<void> {
  await transaction.query('CREATE TEMP TABLE chosen (name text COLLATE "C") ON COMMIT DROP');
  const others = routed ? ' UNION SELECT part FROM routes WHERE goes_to = ANY ($1)' : '';
  await transaction.query(`INSERT INTO chosen SELECT unnest($1::text[])${others}`, [parts]);
}

/** Movements and master data as one list, sorted by the part that they bear on. It holds numbers only, and no user's text. */
function sortedRowsQuery(files: LedgerFile[], routed: boolean, { only, allTypes }: RowChoice): string {
  const chosen = only ? ' AND part = ANY (ARRAY(SELECT name FROM chosen))' : '';
  const [key, original, join] = routed
    ? ['coalesce(goes_to, part)', 'CASE WHEN goes_to <> part THEN part END', 'LEFT JOIN routes USING (source_id, part)']
    : ['part', 'NULL::text', ''];
  const typed = allTypes ? '' : ` AND (type IN ('${PLANNING_TYPES.join("', '")}') OR unit_cost IS NOT NULL)`;
  // What most movements lack travels as one cell, since an empty column costs as much to sort and split as a full one.
  const extras = `CASE WHEN num_nonnulls(id, reference, unit, unit_cost, due_day, ${original}) > 0
    THEN json_build_array(id, reference, unit, unit_cost, due_day, ${original})::text END`;
  const movements = acrossLedger(files, {
    bundled: (condition) => `
      SELECT ${key} AS key, ${KINDS.indexOf('bundle')}, file_id, 0, NULL::float8, NULL::integer, ${original}, data
      FROM movement_bundles ${join} WHERE ${condition}${chosen}`,
    loose: (condition) => `
      SELECT ${key}, ${placeOf('type', MOVEMENT_TYPES)}, file_id, line, quantity, day, site, ${extras} COLLATE "C"
      FROM movements ${join} WHERE ${condition} AND NOT repeated${chosen}${typed}`,
  });
  return `${movements} UNION ALL
    SELECT ${key}, ${placeOf('kind', PART_TABLES)}, file_id, line, NULL, NULL, NULL, data FROM master_rows ${join}
    WHERE file_id IN (${idsOf(files).join()}) AND kind IN ('${PART_TABLES.join("', '")}')${chosen}
    ORDER BY key`;
}

/**
 * The rows of the parts, in the order of `compareText`, as blocks for `partsOfBlock`. PostgreSQL sorts, on disk where it
 * must, so memory holds no more than a block.
 */
export async function* blocksByPart(
  transaction: Transaction,
  files: LedgerFile[],
  context: CatalogueContext,
  blockBytes: number,
  choice: RowChoice = {},
): AsyncGenerator<Buffer> {
  const routed = await loadRoutes(transaction, files, context);
  if (choice.only) await loadChosen(transaction, choice.only, routed);
  // Reading the ledger in the order of its index would jump about the whole table.
  await transaction.query('SET LOCAL enable_indexscan = off');
  await planForLoadedRows(transaction);
  const stream = await transaction.copyOut(sortedRowsQuery(files, routed, choice));
  try {
    yield* blocksOf(stream.iterator({ destroyOnReturn: false }), blockBytes);
  } finally {
    // A COPY that is left half read would block its connection for good.
    stream.on('error', () => undefined).resume();
  }
}

/** Small enough to be read on the main thread between other work. */
const SMALL_BLOCK_BYTES = 2 ** 16;

/** The same as rows, a few parts at a time. */
export async function* rowsByPart(
  transaction: Transaction,
  files: LedgerFile[],
  context: CatalogueContext,
  { only, allTypes }: RowChoice = {},
): AsyncGenerator<[string, PartRows][]> {
  const chosen = only && partsReached(only, files, context);
  const choice = { only: chosen && [...chosen], allTypes };
  for await (const block of blocksByPart(transaction, files, context, SMALL_BLOCK_BYTES, choice))
    yield [...partsOfBlock(block, files, context, allTypes)].filter(([part]) => chosen?.has(part) ?? true);
}
