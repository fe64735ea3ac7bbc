import { itemReader } from '../item-reader';
import { type Layout, withFallback } from '../layout';
import { LedgerReader } from '../ledger-reader';
import { hasLabel } from '../match-columns';
import { ITEM_LABELS } from './everyday-labels';

const ITEM = 'ITEMNUM|Item';
const ISSUE_TYPE = 'ISSUETYPE';

/** Table MATUSETRANS. Stock is held by storeroom, so the storeroom is the site. */
export const maximoMovements: Layout = {
  name: 'maximo-matusetrans',
  labels: {
    part: ITEM,
    site: 'STORELOC|Storeroom|SITEID|Site',
    date: 'ACTUALDATE|TRANSDATE|Transaction Date',
    quantity: 'QUANTITY',
    type: `${ISSUE_TYPE}|Transaction Type`,
    id: 'MATUSETRANSID',
    reference: 'REFWO|WONUM|Work Order',
    unit_cost: 'UNITCOST',
    amount: 'LINECOST',
  },
  needs: ['part', 'date', 'quantity'],
  signature: [`ITEMNUM|STORELOC|${ISSUE_TYPE}|ACTUALDATE|MATUSETRANSID`],
  open(reading) {
    const { preview, read } = new LedgerReader(reading, { types: [], maybeUnsigned: true });
    return { kinds: ['movements'], preview, read };
  },
};

/** Tables INVENTORY and INVBALANCES. */
export const maximoInventory: Layout = {
  name: 'maximo-inventory',
  labels: withFallback(
    {
      part: ITEM,
      site: 'LOCATION|STORELOC|Storeroom|SITEID',
      reorder_point: 'MINLEVEL',
      order_quantity: 'ORDERQTY|Economic Order Quantity',
      max_level: 'MAXLEVEL',
      stocked: 'REORDER',
      on_hand: 'CURBAL|CURBALTOTAL|Current Balance',
      reserved: 'RESERVEDQTY',
      bin: 'BINNUM|LOTNUM',
      lead_time_days: 'DELIVERYTIME',
      unit_cost: 'AVGCOST|LASTCOST',
      standard_cost: 'STDCOST',
      unit: 'ISSUEUNIT',
    },
    ITEM_LABELS,
  ),
  needs: ['part', 'reorder_point|on_hand|lead_time_days|unit_cost|standard_cost'],
  signature: ['ITEMNUM'],
  fits: (_, table) => !hasLabel(table, 'quantity|qty'),
  open: (reading) => itemReader(reading, { trigger: { orders: 'at-or-below' } }),
};
