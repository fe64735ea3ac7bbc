import type { NetworkDecisions, StockBalance } from '@sparewise/domain';
import type { IndexedPart, NetworkIndex } from '../network-index';

type Rows = Omit<NetworkDecisions, 'intervals' | 'balances'>;

/** All that a plan says of one part in one interval. */
export interface Sheet extends Rows {
  part: IndexedPart;
  interval: number;
  balance?: StockBalance;
}

/** A sheet for every part and interval, by part. */
export function sheetsOf(index: NetworkIndex, plan: NetworkDecisions): Map<string, Sheet[]> {
  const sheets = new Map<string, Sheet[]>();
  for (const [name, part] of index.parts) {
    const blank = (_: unknown, at: number): Sheet => ({
      part,
      interval: at + 1,
      failures: [],
      flows: [],
      levels: [],
      purchases: [],
      repairs: [],
    });
    sheets.set(name, Array.from({ length: plan.intervals }, blank));
  }
  const sheetOf = ({ part, interval }: { part: string; interval: number }): Sheet => {
    const sheet = sheets.get(part)?.[interval - 1];
    if (!sheet) throw new Error(`The plan has a row for part ${part} in interval ${interval}, which do not exist`);
    return sheet;
  };
  for (const row of plan.failures) sheetOf(row).failures.push(row);
  for (const row of plan.flows) sheetOf(row).flows.push(row);
  for (const row of plan.levels) sheetOf(row).levels.push(row);
  for (const row of plan.purchases) sheetOf(row).purchases.push(row);
  for (const row of plan.repairs) sheetOf(row).repairs.push(row);
  for (const row of plan.balances) sheetOf(row).balance = row;
  return sheets;
}
