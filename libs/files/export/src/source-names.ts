import { roundQuantity, type StockRule } from '@sparewise/domain';
import type { ExportRow, ExportRows } from './export-format';

export interface OriginalName {
  name: string;
  original: string;
  /** For a part: how many of the workspace's units one of the source's units holds. */
  unitFactor?: number;
}

/** One page of the parts and sites that a source knows. */
export interface OriginalNames {
  parts: OriginalName[];
  sites: OriginalName[];
}

/** The rows that concern one source, in its own part numbers, sites and units. An empty list lets every name pass. */
export async function* inSourceNames(
  rows: ExportRows,
  pages: Iterable<OriginalNames> | AsyncIterable<OriginalNames>,
): AsyncGenerator<ExportRow> {
  const parts = new Map<string, OriginalName>();
  const sites = new Map<string, string>();
  for await (const page of pages) {
    for (const part of page.parts) parts.set(part.name, part);
    for (const { name, original } of page.sites) sites.set(name, original);
  }
  for await (const row of rows) {
    const part = parts.size > 0 ? parts.get(row.part) : { name: row.part, original: row.part };
    if (!part || (sites.size > 0 && !sites.has(row.site))) continue;
    const inUnits = (quantity: number): number => roundQuantity(quantity / (part.unitFactor ?? 1));
    const translate = (rule: StockRule): StockRule =>
      rule.stocked
        ? { stocked: true, reorderPoint: inUnits(rule.reorderPoint), orderQuantity: inUnits(rule.orderQuantity) }
        : { stocked: false, suppliedFrom: rule.suppliedFrom && (sites.get(rule.suppliedFrom) ?? rule.suppliedFrom) };
    yield {
      ...row,
      part: part.original,
      site: sites.get(row.site) ?? row.site,
      rule: translate(row.rule),
      today: row.today && translate(row.today),
      safetyStock: row.safetyStock && inUnits(row.safetyStock),
    };
  }
}
