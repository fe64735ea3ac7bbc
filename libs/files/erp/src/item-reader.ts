import { type InputKind, roundQuantity, type StockLevel, type StockRow } from '@sparewise/domain';
import { unguardFormula } from '@sparewise/files-tables';
import { ExtraColumns } from './extra-columns';
import type { Fields } from './fields';
import type { Reading, RowReader } from './layout';
import type { Outcome } from './outcome';
import { LEAD_TIME_FIELDS, partReader, unitCostReader } from './part-reader';
import { ruleReader, type Trigger } from './rule-reader';
import { sideRow, TOTAL } from './side-rows';

export interface ItemOptions {
  /** The ERP's trigger rule. Absent for Sparewise's own files, which are checked more strictly. */
  trigger?: Trigger;
  kinds?: InputKind[];
  /** Whether a part has a row for each of its storage places, to be added up. */
  byPlace?: boolean;
  partName?: (text: string) => string;
  siteName?: (text: string) => string;
}

/** What a table with a row for each part holds. */
export function itemKinds(fields: Fields): InputKind[] {
  // A plan's output also shows the costs and stock that went into it.
  if (['stocked', 'supplied_from', 'reorder_point'].every((field) => fields.has(field))) return ['policies'];
  const kinds: InputKind[] = [];
  if (fields.has('reorder_point')) kinds.push('policies');
  if (fields.has('on_hand')) kinds.push('stock');
  const priced = fields.has('unit_cost', 'standard_cost') && !fields.has('on_hand');
  return kinds.length === 0 || priced || fields.has(...LEAD_TIME_FIELDS, 'criticality') ? ['parts', ...kinds] : kinds;
}

function stockReader({ fields }: Reading, required: boolean): (cells: string[]) => StockLevel | undefined {
  const [onHand, onOrder, reserved] = ['on_hand', 'on_order', 'reserved'].map((name) => fields.number(name));
  return (cells) => {
    const held = required ? onHand.required(cells) : onHand.optional(cells);
    if (held === undefined) return undefined;
    return { onHand: held, onOrder: onOrder.notNegative(cells) ?? 0, reserved: reserved.notNegative(cells) ?? 0 };
  };
}

/** Adds up the storage places of each part and site. */
class StockTotals {
  private readonly totals = new Map<string, [StockRow, number]>();

  add(row: StockRow, line: number): void {
    const key = JSON.stringify([row.part, row.site]);
    const [total] = this.totals.get(key) ?? [];
    if (!total) {
      this.totals.set(key, [row, line]);
      return;
    }
    if (row.unitCost !== undefined && total.unitCost !== undefined && row.onHand > 0 && total.onHand > 0) {
      total.unitCost = roundQuantity(
        (total.unitCost * total.onHand + row.unitCost * row.onHand) / (total.onHand + row.onHand),
      );
    }
    total.unitCost ??= row.unitCost;
    for (const field of ['onHand', 'onOrder', 'reserved'] as const)
      total[field] = roundQuantity(total[field] + row[field]);
  }

  handOn(outcome: Outcome): void {
    for (const [row, line] of this.totals.values()) outcome.add('stock', row, line);
  }
}

/** Reads a table with a row for each part, or part and site: master data, rules and stock in any mix. */
export function itemReader(reading: Reading, options: ItemOptions = {}): RowReader {
  const { fields, outcome } = reading;
  const { trigger, kinds = itemKinds(fields) } = options;
  const fromErp = trigger !== undefined;
  const same = (text: string): string => text;
  const unguard = kinds.join() === 'policies' ? unguardFormula : same;
  const { partName = same, siteName = same } = options;
  const partField = fields.text('part');
  const siteField = fields.text(fields.gives('site') || !fromErp ? 'site' : 'storage_location');
  const readCost = kinds.join() === 'policies' ? undefined : unitCostReader(reading, fromErp);
  const readPart = kinds.includes('parts') ? partReader(reading, fromErp) : undefined;
  const readRule = kinds.includes('policies') ? ruleReader(reading, trigger) : undefined;
  const readStock = kinds.includes('stock') ? stockReader(reading, kinds.length === 1 && !fromErp) : undefined;
  const totals = readStock && (options.byPlace || fields.text('bin').present) ? new StockTotals() : undefined;
  const extras = readPart && new ExtraColumns(reading, 'attributes.');

  return {
    kinds,
    preview: (batch) => extras?.preview(batch),
    read(cells) {
      const aside = fromErp && partField.text(cells) === '' ? TOTAL : sideRow(cells, partField);
      if (aside) return aside;
      const part = partName(unguard(partField.key(cells)));
      const named = siteField.name(cells);
      const site = named === undefined ? undefined : siteName(unguard(named));
      const [unitCost, details, rule, stock] = [
        readCost?.(cells),
        readPart?.(cells),
        readRule?.(cells),
        readStock?.(cells),
      ];
      if (details) outcome.add('parts', { part, site, unitCost, ...details, attributes: extras?.read(cells) });
      if (rule) outcome.add('policies', { part, site, rule });
      if (stock && totals) totals.add({ part, site, ...stock, unitCost }, outcome.line);
      else if (stock) outcome.add('stock', { part, site, ...stock, unitCost });
      return details || rule || stock ? undefined : readRule ? 'no rule' : 'no stock figure';
    },
    finish: () => totals?.handOn(outcome),
  };
}
