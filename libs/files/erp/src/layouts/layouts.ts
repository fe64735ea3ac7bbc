import type { Layout } from '../layout';
import { businessCentralItems, businessCentralLedger, dynamicsCoverage } from './dynamics';
import { erpnextLedger, erpnextRules } from './erpnext';
import { maximoInventory, maximoMovements } from './maximo';
import { odooMoves, odooRules } from './odoo';
import { countedStock, plainParts, plainPolicies, plainStock } from './plain-items';
import { plainMovements } from './plain-movements';
import { crossReferences, matrix, sites, supersessions, units } from './plain-tables';
import { sapMaster, sapMovements, sapStock } from './sap';
import { wide } from './wide';

/** The layouts in everyday words, whose unread columns are worth a remark. */
export const PLAIN_LAYOUTS: Layout[] = [
  plainMovements,
  supersessions,
  plainParts,
  plainPolicies,
  plainStock,
  countedStock,
  crossReferences,
  units,
  matrix,
  sites,
];

/** A table has the first of these that fits it, so the particular come before the general. */
export const LAYOUTS: Layout[] = [
  sapMovements,
  maximoMovements,
  odooMoves,
  erpnextLedger,
  businessCentralLedger,
  wide,
  sapMaster,
  sapStock,
  maximoInventory,
  odooRules,
  erpnextRules,
  businessCentralItems,
  dynamicsCoverage,
  ...PLAIN_LAYOUTS,
];
