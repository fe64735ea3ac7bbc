import { compareText, type PartRow, roundQuantity, type StockLevel, type StockRule } from '@sparewise/domain';
import type { CatalogueContext } from './context';
import type { Conversion } from './conversion';
import { addOpenOrders } from './open-orders';
import { type Imported, keyOf, type PartRows } from './rows';

/** One part's master data in the workspace's names, units and currency. */
export interface MasterData {
  /** From the rows that name no site. */
  general?: PartRow;
  bySite: Map<string, PartRow>;
}

/** For each key, the rows of the newest file that has it. */
function newestOf<Row>(rows: Imported<Row>[], key: (imported: Imported<Row>) => string): Imported<Row>[] {
  if (rows.length < 2 || rows[0].file === rows[rows.length - 1].file) return rows;
  const newestFile = new Map(rows.map((imported) => [key(imported), imported.file]));
  return rows.filter((imported) => newestFile.get(key(imported)) === imported.file);
}

/** Rows that all have the same fields, in the same order, are read many times faster than rows of many shapes. */
const BLANK_ROW: Record<keyof PartRow, undefined> = {
  part: undefined,
  site: undefined,
  description: undefined,
  family: undefined,
  unit: undefined,
  currency: undefined,
  unitCost: undefined,
  leadTimeDays: undefined,
  leadTimeDeviationDays: undefined,
  criticality: undefined,
  installedBase: undefined,
  mttfDays: undefined,
  orderCost: undefined,
  backorderCost: undefined,
  serviceLevel: undefined,
  minOrder: undefined,
  packSize: undefined,
  volume: undefined,
  leadTimeAssumed: undefined,
  status: undefined,
  shelfLifeDays: undefined,
  downtimeCostPerDay: undefined,
  holdingRate: undefined,
  lastBuyDay: undefined,
  supportUntilDay: undefined,
  attributes: undefined,
};

/** `over`'s fields on top of `base`'s, where `over` has them. */
export function overlay(base: PartRow | undefined, over: PartRow): PartRow {
  const merged: Record<string, unknown> = { ...(base ?? BLANK_ROW) };
  for (const field in over) {
    const value = over[field as keyof PartRow];
    if (value !== undefined && value !== null) merged[field] = value;
  }
  if (base?.attributes && over.attributes) merged.attributes = { ...base.attributes, ...over.attributes };
  return merged as unknown as PartRow;
}

/**
 * Files with different columns complement each other, the newer winning field by field. A newer edition of the same
 * export replaces the whole row, so that a cell which was emptied is empty.
 */
export function mergeParts(rows: PartRows, conversion: Conversion, { names }: CatalogueContext): MasterData {
  const master: MasterData = { bySite: new Map() };
  const editions = newestOf(rows.parts, ({ source, layout, row }) => keyOf(source, layout, row.part, row.site));
  for (const { source, row } of editions) {
    const converted = conversion.partRow(source, row);
    if (row.site === undefined) master.general = overlay(master.general, converted);
    else {
      const site = names.site(source, row.site);
      master.bySite.set(site, overlay(master.bySite.get(site), converted));
    }
  }
  master.bySite = new Map([...master.bySite].sort(([a], [b]) => compareText(a, b)));
  return master;
}

/** The workspace's name for a row's site. A row without one belongs to the part's only site, or its central one. */
export type SiteOf = (source: string, site: string | undefined) => string;

export interface ValuedStock extends StockLevel {
  unitCost?: number;
}

/** A newer count replaces the older. Counts in one file, of different sources or under different names add up. */
export function mergeStock(rows: PartRows, conversion: Conversion, siteOf: SiteOf): Map<string, ValuedStock> {
  const stock = new Map<string, ValuedStock>();
  const counts = newestOf(
    rows.stock.filter(({ row }) => !row.openOrders),
    ({ source, row }) => keyOf(source, row.part, row.site ?? siteOf(source, row.site)),
  );
  for (const { source, row } of counts) {
    const site = siteOf(source, row.site);
    const factor = conversion.factor(source, row.unit);
    const others = stock.get(site);
    stock.set(site, {
      onHand: roundQuantity((others?.onHand ?? 0) + row.onHand * factor),
      onOrder: roundQuantity((others?.onOrder ?? 0) + row.onOrder * factor),
      reserved: roundQuantity((others?.reserved ?? 0) + row.reserved * factor),
      unitCost: conversion.price({ source, unit: row.unit, unitCost: row.unitCost }) ?? others?.unitCost,
    });
  }
  addOpenOrders(stock, rows.stock, conversion, siteOf);
  return stock;
}

/** The newest rule for each site. */
export function mergePolicies(rows: PartRows, conversion: Conversion, siteOf: SiteOf): Map<string, StockRule> {
  const rules = new Map<string, StockRule>();
  for (const { source, row } of rows.policies) {
    if (!row.rule) {
      rules.delete(siteOf(source, row.site));
      continue;
    }
    const rule = conversion.rule(source, row.rule, row.unit);
    const { suppliedFrom } = rule;
    rules.set(
      siteOf(source, row.site),
      suppliedFrom === undefined ? rule : { ...rule, suppliedFrom: siteOf(source, suppliedFrom) },
    );
  }
  return rules;
}
