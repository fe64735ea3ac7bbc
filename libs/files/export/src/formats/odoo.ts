import { erpCsv } from '../erp-csv';
import { minimumAndMaximum } from '../levels';

const DECIMALS = 2;

/** A site is a warehouse, and a rule belongs to its stock location. */
const locationOf = (site: string): string => (site.includes('/') ? site : `${site}/Stock`);

/** Reordering rules. No multiple is written, since Odoo's versions round to it in different ways. */
export const odoo = erpCsv({
  title: 'Odoo',
  fileName: 'odoo-reordering-rules.csv',
  fields: ['product_id', 'location_id', 'product_min_qty', 'product_max_qty'],
  cells: ({ part, site, rule }) => [part, locationOf(site), ...minimumAndMaximum(rule, DECIMALS)],
});
