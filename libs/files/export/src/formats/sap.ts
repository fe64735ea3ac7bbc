import { erpCsv } from '../erp-csv';
import { levelToFallBelow, roundUp, safetyStockOf } from '../levels';

const DECIMALS = 3;

/** Manual reorder point planning (VB) with a fixed lot (FX). What is not stocked is planned on demand (PD, EX). */
export const sap = erpCsv({
  title: 'SAP',
  fileName: 'sap-mrp.csv',
  fields: ['MATNR', 'WERKS', 'DISMM', 'MINBE', 'EISBE', 'DISLS', 'BSTFE'],
  cells({ part, site, rule, safetyStock }) {
    if (!rule.stocked) return [part, site, 'PD', 0, 0, 'EX', 0];
    const level = levelToFallBelow(rule, DECIMALS);
    const lot = roundUp(rule.orderQuantity, DECIMALS);
    return [part, site, 'VB', level, safetyStockOf(rule, safetyStock, DECIMALS), 'FX', lot];
  },
});
