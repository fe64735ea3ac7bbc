import { NETWORK_COST_TERMS, type NetworkPlan, type NetworkSummary, roundQuantity } from '@sparewise/domain';
import { spreadsheetLine } from '@sparewise/files-tables';

type Tables = Omit<NetworkPlan['tables'], 'intervals'> &
  Pick<NetworkSummary, 'bases'> & { costs: { term: string; cost: number }[] };

const COLUMNS: { [Name in keyof Tables]: (keyof Tables[Name][number] & string)[] } = {
  levels: [
    'part',
    'interval',
    'node',
    'level',
    'suppliedFrom',
    'demandPerDay',
    'pipeline',
    'onHand',
    'backorders',
    'waitDays',
    'fillRate',
  ],
  purchases: ['part', 'interval', 'supplier', 'units', 'cost'],
  repairs: ['part', 'interval', 'centre', 'units', 'hours', 'cost'],
  flows: ['part', 'interval', 'turn', 'from', 'to', 'units'],
  balances: ['part', 'interval', 'opening', 'bought', 'consumed', 'closing', 'replacementDays'],
  failures: ['part', 'interval', 'base', 'units'],
  bases: ['base', 'interval', 'failures', 'backorders', 'waitDays', 'availability'],
  costs: ['term', 'cost'],
};
const ROWS_TO_A_PIECE = 2000;

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** One of a plan's output tables as CSV, in pieces. */
export function* networkTableCsv<Name extends keyof Tables>(name: Name, rows: Tables[Name]): Generator<string> {
  const columns: string[] = COLUMNS[name];
  const cellOf = (value: unknown): string | number | undefined =>
    typeof value === 'number' ? roundQuantity(value) : (value as string | undefined);
  yield spreadsheetLine(columns.map(snakeCase));
  for (let from = 0; from < rows.length; from += ROWS_TO_A_PIECE) {
    const piece = rows.slice(from, from + ROWS_TO_A_PIECE) as Record<string, unknown>[];
    yield piece.map((row) => spreadsheetLine(columns.map((column) => cellOf(row[column])))).join('');
  }
}

export function networkCostsCsv({ costs }: NetworkSummary): Generator<string> {
  return networkTableCsv(
    'costs',
    NETWORK_COST_TERMS.map((term) => ({ term: snakeCase(term), cost: costs[term] })),
  );
}
