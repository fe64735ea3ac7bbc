import { InputError, MOVEMENT_TYPES } from '@sparewise/domain';
import { labelKey } from '@sparewise/files-tables';
import type { Layout, Reading, RowReader } from '../layout';
import { IGNORED_TYPE, MovementReader, typeLookup } from '../movement-reader';
import { MOVEMENT_LABELS } from './everyday-labels';

const UNKNOWN_TYPE = `is not one of ${MOVEMENT_TYPES.join(', ')}. Map it under movement_types in mapping.yaml`;

/** Many ERPs show issues as negative. Read as returns, they would leave no demand at all. */
export function checkSigns(
  { table, mapping, outcome }: Reading,
  negative: number,
  positive: number,
  ownLabels: boolean,
): void {
  if (mapping.sign !== undefined || negative === 0) return;
  const advice = 'If issues are negative in this file, put "sign: negative" in mapping.yaml';
  if (negative > positive && !(ownLabels && negative < 10)) {
    throw new InputError(
      `${table.name}: ${negative} of its ${negative + positive} issues are negative, which would make them returns. ` +
        `${advice}. If they are returns, put "sign: positive"`,
    );
  }
  if (negative > positive || !ownLabels)
    outcome.remark(`Negative quantities (${negative}) were read as returns. ${advice}.`);
}

function open(reading: Reading): RowReader {
  const { fields, mapping, outcome } = reading;
  const movements = new MovementReader(reading);
  const quantityField = fields.number('quantity');
  const typeField = fields.text('type');
  const meaningOf = typeLookup(reading);
  const signed = mapping.sign === 'negative';
  const signs = { negative: 0, positive: 0 };
  return {
    kinds: ['movements'],
    read(cells) {
      const aside = movements.sideRow(cells);
      if (aside) return aside;
      const code = typeField.text(cells);
      const type = code === '' ? 'issue' : meaningOf(code)?.type;
      if (type === 'ignore') return IGNORED_TYPE;
      if (type === undefined && mapping.movement_types) return outcome.unknownType(typeField.key(cells));
      if (type === undefined) throw typeField.rejection(cells, UNKNOWN_TYPE);
      const day = movements.date.required(cells);
      const quantity = quantityField.required(cells);
      const row = signed
        ? movements.fromStockChange(cells, type, quantity, day)
        : movements.fromUsage(cells, type, quantity, day);
      if (type === 'issue' && quantity < 0) signs.negative++;
      if (type === 'issue' && quantity > 0) signs.positive++;
      return movements.add(row);
    },
    finish() {
      const ownLabels = ['date', 'part', 'quantity'].every((field) => labelKey(fields.labelOf(field) ?? '') === field);
      checkSigns(reading, signs.negative, signs.positive, ownLabels);
    },
  };
}

/** movements.csv, and any list with a date, a part and a quantity. */
export const plainMovements: Layout = {
  name: 'movements',
  labels: MOVEMENT_LABELS,
  needs: ['date', 'part', 'quantity'],
  open,
};
