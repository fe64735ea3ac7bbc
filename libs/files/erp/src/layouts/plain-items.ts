import { InputError } from '@sparewise/domain';

import type { Fields } from '../fields';
import { itemKinds, itemReader } from '../item-reader';
import { type Layout, type Reading, type RowReader, stemOf } from '../layout';
import { hasLabel } from '../match-columns';
import { LEAD_TIME_FIELDS } from '../part-reader';
import { ITEM_LABELS, MOVEMENT_LABELS } from './everyday-labels';

function checkParts({ table, fields, outcome }: Reading): void {
  const absent = [
    ...(fields.gives('unit_cost', 'standard_cost') ? [] : ['unit_cost']),
    ...(fields.gives(...LEAD_TIME_FIELDS) ? [] : ['lead_time_days']),
  ].join(' or ');
  if (absent === '') return;
  // Under another name, a price list may be meant to complete other files.
  if (stemOf(table.name) !== 'parts') return outcome.remark(`There is no column for ${absent}.`);
  throw new InputError(
    `${table.name} line ${table.headerLine}: there is no column for ${absent}. ` +
      'Add it, even with empty cells, or name it under columns in mapping.yaml',
  );
}

function hasLot(fields: Fields): boolean {
  return fields.gives('order_quantity', 'max_level');
}

/** Reads the master data, rules and stock that a table in everyday words holds. */
export function openItems(reading: Reading): RowReader {
  const { fields, outcome } = reading;
  let kinds = itemKinds(fields);
  if (kinds.includes('policies') && !hasLot(fields)) {
    outcome.remark(
      `Column "${fields.labelOf('reorder_point')}" gives no policies without an order_quantity or a max_level.`,
    );
    kinds = kinds.filter((kind) => kind !== 'policies');
  }
  return itemReader(reading, { kinds });
}

export const plainParts: Layout = {
  name: 'parts',
  labels: ITEM_LABELS,
  needs: [
    'part',
    ['unit_cost', 'standard_cost', ...LEAD_TIME_FIELDS, 'criticality', 'description', 'family', 'installed_base'].join(
      '|',
    ),
  ],
  // Movements that lack a column must not pass for parts.
  fits: (fields, table) =>
    itemKinds(fields).includes('parts') &&
    (fields.has(...LEAD_TIME_FIELDS) || !hasLabel(table, `${MOVEMENT_LABELS.date}|${MOVEMENT_LABELS.quantity}`)),
  open(reading) {
    checkParts(reading);
    return openItems(reading);
  },
};

export const plainPolicies: Layout = {
  name: 'policies',
  labels: ITEM_LABELS,
  needs: ['part', 'reorder_point', 'order_quantity|max_level'],
  open: openItems,
};

export const plainStock: Layout = { name: 'stock', labels: ITEM_LABELS, needs: ['part', 'on_hand'], open: openItems };

/** A bare "quantity" is stock only where the file's name says so. */
export const countedStock: Layout = {
  name: 'stock',
  labels: { ...ITEM_LABELS, on_hand: `${ITEM_LABELS.on_hand}|quantity|qty` },
  needs: ['part', 'on_hand'],
  fits: (_, table) =>
    /^(stock|inventory|on.?hand)(.?(list|levels?))?$/.test(stemOf(table.name)) &&
    !hasLabel(table, `${MOVEMENT_LABELS.date}|type`),
  open: openItems,
};
