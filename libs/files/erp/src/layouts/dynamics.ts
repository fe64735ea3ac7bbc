import type { MovementType } from '@sparewise/domain';
import { itemReader } from '../item-reader';
import { type Layout, withFallback } from '../layout';
import { LedgerReader } from '../ledger-reader';
import type { Meaning } from '../movement-reader';
import { ITEM_LABELS } from './everyday-labels';

const ENTRY_TYPES: [MovementType, string][] = [
  ['issue', 'Sale|Consumption|Assembly Consumption'],
  ['receipt', 'Purchase|Output|Assembly Output'],
  ['transfer', 'Transfer'],
  ['adjustment', 'Positive Adjmt.|Negative Adjmt.'],
];
const TYPES = ENTRY_TYPES.flatMap(([type, names]) =>
  names.split('|').map((name): [string, Meaning] => [name, { type }]),
);

export const businessCentralLedger: Layout = {
  name: 'business-central-item-ledger',
  labels: {
    part: 'Item No.|Item Number',
    site: 'Location Code',
    date: 'Posting Date',
    type: 'Entry Type',
    quantity: 'Quantity',
    id: 'Entry No.|Entry Number',
    reference: 'Order No.|Document No.|Document Number',
    amount: 'Cost Amount (Actual)',
  },
  needs: ['part', 'date', 'type', 'quantity'],
  signature: ['Item No.|Item Number', 'Entry Type'],
  open(reading) {
    const ledger = new LedgerReader(reading, { types: TYPES });
    return {
      kinds: ['movements'],
      read(cells) {
        const reason = ledger.read(cells);
        if (reason === 'adjustment' && /^neg/i.test(ledger.type.text(cells))) {
          reading.outcome.remark(
            'Negative Adjmt. is not demand. If you book usage so, map it to issue under movement_types in mapping.yaml.',
          );
        }
        return reason;
      },
    };
  },
};

export const businessCentralItems: Layout = {
  name: 'business-central-items',
  labels: withFallback(
    {
      part: 'Item No.|No.',
      lead_time_formula: 'Lead Time Calculation',
      max_level: 'Maximum Inventory',
      unit: 'Base Unit of Measure',
      on_order: 'Qty. on Purch. Order',
      family: 'Item Category Code',
    },
    ITEM_LABELS,
  ),
  needs: ['part'],
  signature: ['Item No.|No.', 'Lead Time Calculation|Maximum Inventory|Reordering Policy|Costing Method'],
  open: (reading) => itemReader(reading, { trigger: { orders: 'at-or-below', zeroIsOff: true } }),
};

/** Item coverage in Dynamics 365 Supply Chain Management. */
export const dynamicsCoverage: Layout = {
  name: 'dynamics-item-coverage',
  labels: withFallback(
    {
      part: 'ItemNumber',
      site: 'CoverageWarehouseId|Warehouse|CoverageSiteId',
      reorder_point: 'MinimumOnHandInventoryQuantity|Minimum',
      max_level: 'MaximumOnHandInventoryQuantity|Maximum',
    },
    ITEM_LABELS,
  ),
  needs: ['part', 'reorder_point'],
  signature: ['MinimumOnHandInventoryQuantity|Coverage group|Coverage code|CoverageWarehouseId'],
  open: (reading) => itemReader(reading, { trigger: { orders: 'below', decimals: 2 } }),
};
