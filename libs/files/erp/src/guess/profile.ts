import { DATE_ORDERS, DECIMAL_MARKS, type DecimalMark } from '@sparewise/domain';
import { isBlank, labelKey, parseDate, parseNumber, type Table } from '@sparewise/files-tables';
import { isTotalWord, isUnitsOrNote } from '../side-rows';
import { type Words, wordsOf } from './words';

/** Enough rows to tell what a column holds, and few enough to look at in a moment. */
const PROFILE_CELLS = 60_000;
const MOST_ROWS = 3000;
/** The kind of a column's values shows in this many different ones. */
const VALUES_TESTED = 200;
/** Real columns hold a stray word or two. */
const MOST = 0.9;

/** What one column's label says and its first cells hold. */
export class ColumnProfile {
  /** The cells that are not blank. */
  readonly cells: string[];
  readonly distinct: Set<string>;
  /** The share of rows that fill it. */
  readonly filled: number;
  readonly holdsNumbers: boolean;
  private readonly mark: DecimalMark;
  private readonly tested: string[];
  private dated: boolean | undefined;

  constructor(
    readonly index: number,
    readonly label: string,
    readonly words: Words,
    rows: string[][],
    usualMark: DecimalMark,
  ) {
    this.cells = rows.map((row) => row[index]).filter((cell) => !isBlank(cell));
    this.distinct = new Set(this.cells);
    this.filled = this.cells.length / Math.max(1, rows.length);
    const step = Math.ceil(this.cells.length / VALUES_TESTED);
    this.tested = this.cells.filter((_, at) => at % step === 0);
    const [point, comma] = DECIMAL_MARKS.map((mark) => this.count((cell) => !Number.isNaN(looseNumber(cell, mark))));
    this.mark = point === comma ? usualMark : point > comma ? 'point' : 'comma';
    this.holdsNumbers = this.isMost(Math.max(point, comma));
  }

  /** Found out on demand, since that is slow and the labels mostly say enough. */
  get holdsDates(): boolean {
    const isDate = (cell: string): boolean => DATE_ORDERS.some((order) => !Number.isNaN(parseDate(cell, order)));
    return (this.dated ??= this.isMost(this.count(isDate)));
  }

  /** The row's number here, as the column is most likely spelled. Good for a guess, and not for the reading. */
  number(row: string[]): number {
    return looseNumber(row[this.index], this.mark);
  }

  get holdsWholeNumbers(): boolean {
    return this.holdsNumbers && this.cells.every((cell) => !(looseNumber(cell, this.mark) % 1));
  }

  /** Whether it counts the rows: 1, 2, 3, or 10, 20, 30. */
  get countsRows(): boolean {
    const [first, second] = this.cells.map(Number);
    if (this.cells.length < 3 || !(first <= 10 && second > first)) return false;
    const inStep = this.cells.filter((cell, at) => Number(cell) - Number(this.cells[at - 1]) === second - first);
    return inStep.length >= MOST * (this.cells.length - 1);
  }

  private count(fits: (cell: string) => boolean): number {
    return this.tested.filter(fits).length;
  }

  /** One bad cell must not hide what a short column is. */
  private isMost(fitting: number): boolean {
    return fitting > 0 && fitting >= Math.min(MOST * this.tested.length, this.tested.length - 1);
  }
}

/** A number that may have its unit after it, as in "30 days". */
function looseNumber(text: string, mark: DecimalMark): number {
  const value = parseNumber(text, mark);
  return Number.isNaN(value)
    ? parseNumber(text.replace(/(?<=\d) ?(days?|tage|d[ií]as|weeks?|pcs|ea)$/i, ''), mark)
    : value;
}

/** A table's first rows, and what each of its columns looks like. */
export interface Profile {
  table: Table;
  rows: string[][];
  columns: ColumnProfile[];
  /** What the sheet's name says, or else the file's. */
  title: Words;
}

/** Labels that repeat, as "Qty" does under both "In" and "Out", take on the label of their group in the row above. */
function fullLabels({ header, above }: Table): string[] {
  const keys = header.map(labelKey);
  const isGrouped = above.filter(Boolean).length > 1;
  let group = '';
  return header.map((label, at) => {
    group = above[at] || group;
    if (!isGrouped) return label;
    if (label === '') return above[at] ?? '';
    return keys.indexOf(keys[at]) === keys.lastIndexOf(keys[at]) ? label : `${label} ${group}`;
  });
}

function titleOf({ name, sheet }: Table): Words {
  const ofSheet = wordsOf(sheet ?? '');
  ofSheet.concepts.delete('date');
  return ofSheet.concepts.size > 0 ? ofSheet : wordsOf((name.split(/[\\/]/).at(-1) ?? '').replace(/(\.\w{2,5})+$/, ''));
}

/** The one year that the sheet's name, the row above the labels or the file's name gives. */
export function yearNamed({ table: { sheet = '', above, name } }: Profile): string | undefined {
  const years = [sheet, above.join(' '), name].map((text) => [...new Set(text.match(/(?<!\d)20\d\d(?!\d)/g))]);
  const [year, second] = years.find((found) => found.length > 0) ?? [];
  return second ? undefined : year;
}

/** All rows of a table. Those that are malformed are left to the reading, which reports them. */
export async function* rowsOf(table: Table): AsyncGenerator<string[][]> {
  for await (const { rows } of table.batches({ malformed: () => undefined })) yield rows;
}

export async function profileOf(table: Table): Promise<Profile> {
  const wanted = Math.min(MOST_ROWS, Math.ceil(PROFILE_CELLS / table.header.length));
  const rows: string[][] = [];
  for await (const batch of rowsOf(table)) {
    const some = batch.slice(0, wanted - rows.length);
    rows.push(...some.filter((cells) => !isUnitsOrNote(cells) && !cells.slice(0, 3).some(isTotalWord)));
    if (rows.length >= wanted) break;
  }
  const mark = table.separator === ';' ? 'comma' : 'point';
  const columns = fullLabels(table).map(
    (label, at) => new ColumnProfile(at, table.header[at], wordsOf(label), rows, mark),
  );
  return { table, rows, columns, title: titleOf(table) };
}

/** The rows by their cells in these columns. */
export function groupRows(rows: string[][], ...columns: (ColumnProfile | undefined)[]): string[][][] {
  const groups = new Map<string, string[][]>();
  for (const row of rows) {
    const key = columns.map((column) => (column ? row[column.index] : '')).join('\t');
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}
