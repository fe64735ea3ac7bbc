import type { ReadProposalRowsResponse, Rule, UnplannedPart } from '@sparewise/contracts';
import { roundQuantity, type StockMove } from '@sparewise/domain';
import { type CsvCell, csvCell, csvLine, guardFormula } from '@sparewise/files-tables';
import { CopyCells, type Packed, unpack } from '@sparewise/platform-runtime';

const RULE_COLUMNS = ['stocked', 'supplied_from', 'reorder_point', 'order_quantity'];

/**
 * Programs read part and site names back, so one such as -1200 stays as it is. Only what could run is guarded, and
 * what looks guarded already, since a reader takes one apostrophe off.
 */
export function guardName(name = ''): string {
  return /^[=@]|^[+-].*[(|!]|^'+[=+\-@]/s.test(name) ? `'${name}` : name;
}

function money(amount: number): number {
  return Math.round(amount * 100) / 100;
}

type Pages = AsyncIterable<ReadProposalRowsResponse>;

/** Reads the cells of a page of proposals, each as the text that it has in a file. */
class ProposalCells {
  private readonly cells: CopyCells;
  /** Most rules are those of many parts. */
  private readonly rules = new Map<string, string>();

  constructor(rows: Uint8Array) {
    this.cells = new CopyCells(rows);
  }

  /** `lineOf` reads the cells of one row, in their order. */
  lines(lineOf: (next: this) => string): string {
    let text = '';
    while (!this.cells.done) text += `${lineOf(this)}\n`;
    return text;
  }

  name(): string {
    return csvCell(guardName(this.cells.text()));
  }

  text(): string {
    return csvCell(guardFormula(this.cells.text()));
  }

  number(round: (value: number) => number): number | '' {
    return this.cells.skipNull() ? '' : round(this.cells.number());
  }

  /** The cells of `RULE_COLUMNS`. */
  rule(): string {
    const json = this.cells.skipNull() ? 'null' : this.cells.text();
    let text = this.rules.get(json);
    if (text === undefined) {
      const rule = JSON.parse(json) as Partial<Rule> | null;
      text = [rule?.stocked, guardName(rule?.suppliedFrom), rule?.reorderPoint, rule?.orderQuantity]
        .map(csvCell)
        .join();
      this.rules.set(json, text);
    }
    return text;
  }

  /** The cells of the strategy's columns, each with its comma. */
  details(columns: string[]): string {
    const json = this.cells.text();
    if (columns.length === 0) return '';
    const details = JSON.parse(json || '{}') as Record<string, CsvCell>;
    const cells = columns.map((column) => details[column]);
    return cells.map((cell) => `${csvCell(typeof cell === 'string' ? guardFormula(cell) : cell)},`).join('');
  }
}

function lines<Row>(rows: Row[], cellsOf: (row: Row) => CsvCell[]): string {
  return rows.map((row) => csvLine(cellsOf(row))).join('');
}

/** The header waits for the first page, which names the strategy's columns. */
export async function* policiesCsv(pages: Pages): AsyncGenerator<string> {
  const columns = ['part', 'site', ...RULE_COLUMNS, 'class', 'expected_fill_rate', 'reason', 'description'];
  let count = 0;
  for await (const { rows, detailColumns } of pages) {
    if (count++ === 0) yield csvLine([...columns, ...detailColumns, 'expected_wait_days']);
    yield new ProposalCells(rows).lines(
      (next) =>
        `${next.name()},${next.name()},${next.rule()},${next.text()},${next.number(roundQuantity)},` +
        `${next.text()},${next.text()},${next.details(detailColumns)}${next.number(roundQuantity)}`,
    );
  }
}

/** The `_before` cells are empty where there was no rule. */
export async function* changesCsv(pages: Pages): AsyncGenerator<string> {
  const rules = ['before', 'after'].flatMap((when) => RULE_COLUMNS.map((column) => `${column}_${when}`));
  const columns = ['part', 'site', 'description', ...rules, 'yearly_saving', 'stock_value_change', 'status', 'reason'];
  let count = 0;
  for await (const { rows } of pages) {
    if (count++ === 0) yield csvLine(columns);
    yield new ProposalCells(rows).lines(
      (next) =>
        `${next.name()},${next.name()},${next.text()},${next.rule()},${next.rule()},` +
        `${next.number(money)},${next.number(money)},${next.text()},${next.text()}`,
    );
  }
}

export async function* movesCsv(batches: Packed<StockMove[]>[]): AsyncGenerator<string> {
  yield csvLine(['part', 'from', 'to', 'quantity', 'value', 'cause', 'reason']);
  for (const batch of batches) {
    yield lines(unpack(batch), ({ part, from, to, quantity, value, cause, reason }) => [
      ...[part, from, to].map(guardName),
      quantity,
      money(value),
      cause,
      guardFormula(reason),
    ]);
  }
}

export async function* unplannedCsv(batches: Packed<UnplannedPart[]>[]): AsyncGenerator<string> {
  yield csvLine(['part', 'site', 'cause']);
  for (const batch of batches)
    yield lines(unpack(batch), ({ part, site, cause }) => [guardName(part), guardName(site), guardFormula(cause)]);
}
