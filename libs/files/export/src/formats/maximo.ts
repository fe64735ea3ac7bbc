import { erpCsv } from '../erp-csv';
import { levelAndLot, safetyStockOf } from '../levels';

const DECIMALS = 2;

/** Rows of INVENTORY. A level of zero is still a rule, so REORDER is switched off where nothing is stocked. */
export const maximo = erpCsv({
  title: 'IBM Maximo',
  fileName: 'maximo-inventory.csv',
  fields: ['ITEMNUM', 'LOCATION', 'MINLEVEL', 'ORDERQTY', 'SSTOCK', 'REORDER'],
  cells({ part, site, rule, safetyStock }) {
    const levels = levelAndLot(rule, DECIMALS);
    return levels ? [part, site, ...levels, safetyStockOf(rule, safetyStock, DECIMALS), 1] : [part, site, 0, 0, 0, 0];
  },
});
