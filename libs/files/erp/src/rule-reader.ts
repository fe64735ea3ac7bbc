import { BUY_ON_DEMAND, roundQuantity, type StockRule } from '@sparewise/domain';
import { unguardFormula } from '@sparewise/files-tables';
import type { Reading } from './layout';
import { Rejection } from './outcome';

/** Where the stock must stand, against the reorder level, for an ERP to order. */
export type Trigger = 'below' | 'at-or-below';

/** "Below 5" is "at or below 4". A level with a fraction is of a measured good, which is never exactly there. */
function justBelow(level: number): number {
  return Number.isInteger(level) ? level - 1 : level;
}

function reorderRule(reorderPoint: number, orderQuantity: number): StockRule {
  // Ordering only what is already owed is buying on demand.
  return reorderPoint < 0 && reorderPoint + orderQuantity <= 0
    ? BUY_ON_DEMAND
    : { stocked: true, reorderPoint, orderQuantity };
}

/** Reads the rule in force, as "order at or below". Undefined where a row has none. */
export function ruleReader(
  { fields, outcome }: Reading,
  trigger: Trigger,
  fromErp: boolean,
): (cells: string[]) => StockRule | undefined {
  const [level, lot, maximum] = ['reorder_point', 'order_quantity', 'max_level'].map((name) => fields.number(name));
  const [stocked, suppliedFrom, mrpType, lotRule] = ['stocked', 'supplied_from', 'mrp_type', 'lot_rule'].map((name) =>
    fields.text(name),
  );
  if (trigger === 'below')
    outcome.remark(`This ERP orders below "${level.label}", so reorder points are one lower than in the file.`);

  return (cells) => {
    const isStocked = stocked.flag(cells);
    if (isStocked === false) {
      const source = suppliedFrom.name(cells);
      return source === undefined ? BUY_ON_DEMAND : { stocked: false, suppliedFrom: unguardFormula(source) };
    }
    const given = isStocked ? level.required(cells) : level.optional(cells);
    const [quantity, upTo] = [lot.notNegative(cells), maximum.notNegative(cells)];
    if (given === undefined) return undefined;
    if (given < -1) throw level.rejection(cells, 'must not be below -1');
    // SAP shows 0 for the materials that it does not plan by reorder point.
    const planning = mrpType.text(cells);
    if (planning === 'ND' || (given === 0 && planning !== '' && !planning.startsWith('V'))) return undefined;

    const reorderPoint = trigger === 'below' ? justBelow(given) : given;
    if (quantity && !(upTo && lotRule.text(cells) === 'HB')) return reorderRule(reorderPoint, quantity);
    if (upTo && upTo > reorderPoint) return reorderRule(reorderPoint, roundQuantity(upTo - reorderPoint));
    // With the maximum at the reorder level, nothing is ordered until the stock falls below it.
    if (upTo === given) return reorderRule(justBelow(given), 1);
    if (fromErp) return reorderRule(reorderPoint, 1);
    if (upTo !== undefined) throw maximum.rejection(cells, `is below ${level.label}`);
    if (quantity === 0 && given <= 0) return BUY_ON_DEMAND;
    throw quantity === 0
      ? lot.rejection(cells, 'must be above 0')
      : new Rejection(`${level.label} needs an order_quantity or a max_level`);
  };
}
