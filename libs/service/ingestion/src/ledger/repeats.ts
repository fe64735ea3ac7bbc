// Decides which of a source's movements repeat another. The marks depend only on the files in force, so the same
// statements serve an import, a push and an undo, and only have to look at the rows that the change touches.
import type { Day, MovementType } from '@sparewise/domain';
import type { Transaction } from '@sparewise/platform-database';
import { hasMovements, idsOf, type LedgerFile } from './files';
import { DEMAND_TYPES } from './row-writer';
import { planForLoadedRows } from './tables';

/** The rows that came or went: whole files, or those of a push. */
export type Change = { files: LedgerFile[] } | { parts: string[]; ids: string[]; firstDay: Day; lastDay: Day };

export interface Repeats {
  /** How many more rows are marked than before. */
  movements: number;
  /** Of those, issues, returns and planned demand. */
  demand: number;
  /** Rows that gave way to one with the same id and another date or quantity. */
  corrected: number;
}

interface Flipped {
  type: MovementType;
  marked: number;
  corrected: number;
  firstDay: Day;
  lastDay: Day;
}

/** $1 is the source, $2 its files in force and $3 its feeds. */
const IN_FORCE = 'source_id = $1 AND file_id = ANY ($2)';

/** Turns the marks of the rows in `judged` that have the wrong one. */
const FLIP = `
  wrong AS MATERIALIZED (SELECT place, type, day, repeats, corrected FROM judged WHERE repeats <> repeated),
  flipped AS (UPDATE movements SET repeated = NOT repeated WHERE ctid = ANY (ARRAY(SELECT place FROM wrong)))
  SELECT type, sum(CASE WHEN repeats THEN 1 ELSE -1 END) AS marked, count(*) FILTER (WHERE corrected) AS corrected,
         min(day) AS "firstDay", max(day) AS "lastDay"
  FROM wrong GROUP BY type`;

/**
 * Sorting on one number is several times faster than on the columns. Rows are compared by part as well, so two of one
 * part would have to share all 64 bits to be mistaken for each other.
 */
const fingerprint = (columns: string): string => `hash_record_extended(ROW (${columns}), 0)`;

/**
 * Of the rows with one id, part, site and type, the newest stands. Where a file gives that id to rows that differ, it
 * is a document's number and not a row's, and one row of each date and quantity stands.
 */
const byId = (touched: string): string => `
  WITH found AS MATERIALIZED (
    SELECT ${fingerprint('part, id, site, type')} AS booking, ${fingerprint('day, quantity')} AS content,
           part, file_id, line, ctid AS place, repeated, type, day
    FROM movements WHERE ${IN_FORCE} AND id IS NOT NULL AND ${touched}),
  aged AS (
    SELECT *, row_number() OVER newest_first > 1 AS older,
           file_id <> ALL ($3) AND file_id = lag(file_id) OVER newest_first
             AND content <> lag(content) OVER newest_first AS shared
    FROM found WINDOW newest_first AS (PARTITION BY booking, part ORDER BY file_id DESC, line DESC)),
  ranked AS (
    SELECT *, older AND bool_or(shared) OVER (PARTITION BY booking, part) IS NOT TRUE AS outdated,
           row_number() OVER (PARTITION BY booking, part, content ORDER BY file_id DESC, line DESC) AS copy
    FROM aged),
  judged AS (SELECT *, copy > 1 OR outdated AS repeats, copy = 1 AND outdated AS corrected FROM ranked),
  ${FLIP}`;

/** One export may have such a column and the next not, so it tells rows apart only where all of them fill it. */
const OPTIONAL_COLUMNS = ['site', 'reference', 'unit', 'due_day'];
const WHERE_ALL_FILL = OPTIONAL_COLUMNS.map(
  (column) => `CASE WHEN bool_and(${column} IS NOT NULL) OVER alike THEN ${column} END`,
).join(', ');

/**
 * Equal rows without an id are numbered within their file, all of a feed being one file. Of the second ones, the
 * fullest and then the oldest stands, unless two such rows have an id.
 */
const byContent = (touched: string): string => `
  WITH found AS MATERIALIZED (
    SELECT ${fingerprint(`part, day, type, quantity, ${WHERE_ALL_FILL}`)} AS content, part, file_id, line,
           CASE WHEN file_id = ANY ($3) THEN 0 ELSE file_id END AS series, id IS NULL AS nameless,
           num_nulls(${OPTIONAL_COLUMNS.join(', ')}) AS gaps, ctid AS place, repeated, type, day
    FROM movements WHERE ${IN_FORCE} AND (id IS NULL OR NOT repeated) AND day BETWEEN $4 AND $5 AND ${touched}
    WINDOW alike AS (PARTITION BY ${fingerprint('part, day, type, quantity')}, part)),
  numbered AS (
    SELECT *, count(*) FILTER (WHERE NOT nameless) OVER (PARTITION BY content, part) AS with_id,
           row_number() OVER (PARTITION BY content, part, series ORDER BY nameless, file_id, line) AS occurrence
    FROM found),
  judged AS (
    SELECT place, repeated, type, day, false AS corrected,
           occurrence <= with_id
             OR row_number() OVER (PARTITION BY content, part, occurrence ORDER BY gaps, file_id) > 1 AS repeats
    FROM numbered WHERE nameless),
  ${FLIP}`;

interface Touched {
  /** Conditions on `movements`, each with its parameters. Absent where no row can be affected. */
  ids?: [condition: string, ...parameters: unknown[]];
  parts?: [condition: string, parameter: unknown];
  firstDay: Day;
  lastDay: Day;
}

function touchedBy(change: Change, inForce: LedgerFile[]): Touched {
  if (!('files' in change)) {
    const { parts, ids, firstDay, lastDay } = change;
    const condition = 'part = ANY ($4) AND id = ANY ($5)';
    return {
      ids: ids.length > 0 ? [condition, parts, ids] : undefined,
      parts: ['part = ANY ($6)', parts],
      firstDay,
      lastDay,
    };
  }
  const files = change.files.filter(hasMovements);
  const firstDay = Math.min(...files.map((file) => file.firstDay ?? Infinity));
  const lastDay = Math.max(...files.map((file) => file.lastDay ?? -Infinity));
  const hasIds = files.some(({ withId }) => withId > 0);
  // A file that meets no other is the common case, and the largest: it can only repeat its own ids.
  const others = files.length === 1 ? inForce.filter(({ id }) => id !== files[0].id) : inForce;
  const meetsIds = hasIds && others.some(({ withId }) => withId > 0);
  const meetsDays = others.some(
    (file) => (file.firstDay ?? Infinity) <= lastDay && (file.lastDay ?? -Infinity) >= firstDay,
  );
  const ofFiles = (list: string): string => `FROM movements WHERE source_id = $1 AND file_id = ANY (${list})`;
  const ids = `hashtextextended(id, 0) IN (SELECT hashtextextended(id, 0) ${ofFiles('$4')} AND id IS NOT NULL
               ${meetsIds ? '' : 'GROUP BY 1 HAVING count(*) > 1'})`;
  const parts = `part IN (SELECT part ${ofFiles('$6')})`;
  return {
    ids: hasIds ? [ids, idsOf(files)] : undefined,
    parts: meetsIds || meetsDays ? [parts, idsOf(files)] : undefined,
    firstDay,
    lastDay,
  };
}

/** Brings the marks up to date after a change. `inForce` are the source's files as they stand afterwards. */
export async function markRepeats(transaction: Transaction, inForce: LedgerFile[], change: Change): Promise<Repeats> {
  const flipped: Flipped[] = [];
  if (inForce.length > 0) {
    const { ids, parts, firstDay, lastDay } = touchedBy(change, inForce);
    const scope = [inForce[0].sourceId, idsOf(inForce), idsOf(inForce.filter(({ feed }) => feed))];
    if ('files' in change && (ids ?? parts)) await planForLoadedRows(transaction);
    if (ids) flipped.push(...(await transaction.query<Flipped>(byId(ids[0]), [...scope, ...ids.slice(1)])));
    if (parts && inForce.some(({ withoutId }) => withoutId > 0)) {
      const from = Math.min(firstDay, ...flipped.map((row) => row.firstDay));
      const to = Math.max(lastDay, ...flipped.map((row) => row.lastDay));
      flipped.push(...(await transaction.query<Flipped>(byContent(parts[0]), [...scope, from, to, parts[1]])));
    }
  }
  const total = (rows: Flipped[], count: 'marked' | 'corrected'): number =>
    rows.reduce((sum, row) => sum + row[count], 0);
  const demand = flipped.filter(({ type }) => DEMAND_TYPES.includes(type));
  return {
    movements: total(flipped, 'marked'),
    demand: total(demand, 'marked'),
    corrected: total(flipped, 'corrected'),
  };
}
