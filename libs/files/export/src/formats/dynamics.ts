import { erpCsv } from '../erp-csv';
import { minimumAndMaximum } from '../levels';

const DECIMALS = 2;

/** Item coverage, for items whose coverage code is Min/Max. */
export const dynamics = erpCsv({
  title: 'Dynamics 365 Supply Chain',
  fileName: 'dynamics-item-coverage.csv',
  fields: ['ItemNumber', 'CoverageWarehouseId', 'MinimumOnHandInventoryQuantity', 'MaximumOnHandInventoryQuantity'],
  cells: ({ part, site, rule }) => [part, site, ...minimumAndMaximum(rule, DECIMALS)],
});
