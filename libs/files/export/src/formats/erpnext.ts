import { erpCsv } from '../erp-csv';
import { levelAndLot } from '../levels';

const DECIMALS = 3;

/** Rows of Item Reorder. ERPNext passes over one whose level and quantity are both zero. */
export const erpnext = erpCsv({
  title: 'ERPNext',
  fileName: 'erpnext-item-reorder.csv',
  fields: ['item_code', 'warehouse', 'warehouse_reorder_level', 'warehouse_reorder_qty', 'material_request_type'],
  cells({ part, site, rule }) {
    const request = !rule.stocked && rule.suppliedFrom !== undefined ? 'Transfer' : 'Purchase';
    return [part, site, ...(levelAndLot(rule, DECIMALS) ?? [0, 0]), request];
  },
});
