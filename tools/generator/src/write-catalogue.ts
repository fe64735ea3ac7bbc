import { type Day, DEFAULT_SITE, toIsoDate } from '@sparewise/domain';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { calibratedLayout } from './activity';
import type { CatalogueOptions } from './layout';
import { type GeneratedPart, generatePart } from './part';

const FLUSH_CHARACTERS = 1 << 16;

/** A CSV file written in blocks. Generated text holds no comma or quote, so no cell needs quoting. */
class CsvFile {
  rows = 0;
  private pending: string;
  private readonly descriptor: number;

  constructor(path: string, header: string) {
    this.descriptor = openSync(path, 'w');
    this.pending = `${header}\n`;
  }

  add(...cells: (string | number | boolean | undefined)[]): void {
    this.rows++;
    this.pending += `${cells.join(',')}\n`;
    if (this.pending.length > FLUSH_CHARACTERS) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeFileSync(this.descriptor, this.pending);
    this.pending = '';
  }
}

const HEADERS = {
  movements: 'date,part,site,quantity,type,due_date',
  parts:
    'part,site,unit_cost,lead_time_days,installed_base,description,family,criticality,' +
    'lead_time_deviation_days,mttf_days,min_order,pack_size,volume,production_impact',
  policies: 'part,site,reorder_point,order_quantity,stocked,supplied_from',
  stock: 'part,site,on_hand,on_order,reserved',
  sites: 'site,central,distance_km',
};

type Files = Record<keyof typeof HEADERS, CsvFile>;

const isoDates = new Map<Day, string>();

function dateOf(day: Day): string {
  const date = isoDates.get(day) ?? toIsoDate(day);
  isoDates.set(day, date);
  return date;
}

function writePart(files: Files, { record, terms, ledgers }: GeneratedPart): void {
  const { part } = record;
  const supply = [terms.unitCost, terms.leadTimeDays];
  const master = [
    ...[record.description, record.family, terms.criticality, terms.leadTimeDeviationDays, terms.mttfDays],
    ...[terms.minOrder, terms.packSize, terms.volume, terms.attributes?.production_impact],
  ];
  files.parts.add(part, '', ...supply, '', ...master);
  record.sites.forEach(({ site, terms: { installedBase }, today, stock }, at) => {
    if (installedBase !== undefined) files.parts.add(part, site, ...supply, installedBase, ...master.map(() => ''));
    if (today?.stocked) files.policies.add(part, site, today.reorderPoint, today.orderQuantity, true, '');
    else if (today) files.policies.add(part, site, '', '', false, today.suppliedFrom);
    if (stock) files.stock.add(part, site, stock.onHand, stock.onOrder, stock.reserved);
    for (const { day, quantity, type, dueDay } of ledgers[at]) {
      files.movements.add(dateOf(day), part, site, quantity, type, dueDay === undefined ? '' : dateOf(dueDay));
    }
  });
}

/** Writes the catalogue of `generateCatalogue` as an input folder, one part at a time, and counts the movements. */
export function writeCatalogue(folder: string, options: CatalogueOptions): { movements: number } {
  const layout = calibratedLayout(options);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'settings.yaml'), stringify(layout.givenSettings));
  const files = Object.fromEntries(
    Object.entries(HEADERS).map(([name, header]) => [name, new CsvFile(join(folder, `${name}.csv`), header)]),
  ) as Files;
  try {
    for (const { site, distanceKm } of layout.context.sites) files.sites.add(site, site === DEFAULT_SITE, distanceKm);
    for (let index = 0; index < layout.parts; index++) writePart(files, generatePart(index, layout));
  } finally {
    for (const file of Object.values(files)) file.close();
  }
  return { movements: files.movements.rows };
}
