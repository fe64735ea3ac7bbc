import { type ReorderRule, roundQuantity } from '@sparewise/domain';
import { FILL, type PositionTable, STOCK, type StockPoint, UNITS_FILLED } from '@sparewise/engine-demand-model';
import { lotsToTry, type StockTerms } from './stock-terms';

/** A rule and what it is expected to give. */
export interface Offer {
  rule: ReorderRule;
  fill: number;
  yearlyCost: number;
  stockValue: number;
}

export function offerFor(rule: ReorderRule, point: StockPoint, terms: StockTerms): Offer {
  const stock = point.averageStock(rule);
  const waiting = terms.backorderCost && terms.backorderCost * point.unitsPerYear * (1 - point.unitFill(rule));
  const yearlyCost =
    terms.holdingPerUnitYear * stock + terms.orderCost * point.ordersPerYear(rule.orderQuantity) + waiting;
  return { rule, fill: point.lineFill(rule), yearlyCost, stockValue: stock * terms.unitCost };
}

/** Each rule is kept as five numbers in a flat list, since a survey holds a million of them. */
const AT_FILL = 0;
const AT_COST = 1;
const AT_STOCK = 2;
const AT_LOWEST = 3;
const AT_LOT = 4;
const ENTRY = 5;

/** The rules for one stock that are the cheapest at some price of a filled line: the lower hull of cost against fill. */
export class Frontier {
  private readonly entries: number[];
  private readonly step: number;
  private readonly unitCost: number;

  constructor(point: StockPoint, terms: StockTerms) {
    const table = point.tableTo(Infinity);
    const least = terms.vital ? Math.max(1, Math.min(Math.round(1 / point.step), point.sizes.quantile(0.5))) : 1;
    const levels = levelsToTry(table, least);
    let size = 0;
    for (const lot of lotsToTry(point, terms)) {
      const tried = terms.leastFill > 0 ? levelsMeeting(terms.leastFill, table, lot / point.step, levels) : levels;
      size = mergeHull(size, listRules(point, terms, tried, lot));
    }
    this.entries = hull.slice(0, size);
    this.step = point.step;
    this.unitCost = terms.unitCost;
  }

  /** The entry with the least cost less `worth` times fill. */
  bestAt(worth: number): number {
    const { entries } = this;
    let low = 0;
    for (let high = entries.length / ENTRY - 1; low < high;) {
      const middle = (low + high) >> 1;
      const at = middle * ENTRY;
      const gain = worth * (entries[at + ENTRY + AT_FILL] - entries[at + AT_FILL]);
      if (gain > entries[at + ENTRY + AT_COST] - entries[at + AT_COST]) low = middle + 1;
      else high = middle;
    }
    return low * ENTRY;
  }

  fill(entry: number): number {
    return this.entries[entry + AT_FILL];
  }

  yearlyCost(entry: number): number {
    return this.entries[entry + AT_COST];
  }

  stockValue(entry: number): number {
    return this.entries[entry + AT_STOCK] * this.step * this.unitCost;
  }

  rule(entry: number): ReorderRule {
    const reorderPoint = roundQuantity((this.entries[entry + AT_LOWEST] - 1) * this.step);
    return { stocked: true, reorderPoint, orderQuantity: this.entries[entry + AT_LOT] };
  }
}

/** Lowest positions to try, in steps: each fills noticeably more than the one before, or lies well above it. */
function levelsToTry(table: PositionTable, least: number): number[] {
  const levels = [least];
  let missed = 1 - table.average(FILL, least, 1);
  table.starts.forEach((start, cell) => {
    const last = levels[levels.length - 1];
    const miss = 1 - table.valueAt(FILL, cell);
    if (start <= last || (miss > missed * (miss > 0.03 ? 0.93 : miss > 0.003 ? 0.8 : 0.5) && start < 1.5 * last))
      return;
    levels.push(start);
    missed = miss;
  });
  return levels;
}

/** The lowest level that meets the target with this lot, and those of `levels` above it. */
function levelsMeeting(target: number, table: PositionTable, lot: number, levels: number[]): number[] {
  let [low, high] = [levels[0], levels[levels.length - 1]];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (table.average(FILL, middle, Math.max(1, lot)) >= target) high = middle;
    else low = middle + 1;
  }
  return [low, ...levels.filter((level) => level > low)];
}

const listed: number[] = [0.5];
let hull: number[] = [0.5];
let spare: number[] = [0.5];

/** Writes the rules with this lot into `listed`, by rising fill, and returns how many numbers that took. */
function listRules(point: StockPoint, terms: StockTerms, levels: number[], lot: number): number {
  const table = point.tableTo(Infinity);
  const { starts } = table;
  const count = Math.max(1, lot / point.step);
  const ordering = terms.orderCost * point.ordersPerYear(lot);
  const holding = terms.holdingPerUnitYear * point.step;
  const allWaiting = terms.backorderCost * point.unitsPerYear;
  let size = 0;
  let first = 0;
  let last = 0;
  for (const lowest of levels) {
    const end = lowest + count;
    while (first + 1 < starts.length && starts[first + 1] <= lowest) first++;
    while (last + 1 < starts.length && starts[last + 1] <= end) last++;
    const fill = (table.sumBelow(FILL, end, last) - table.sumBelow(FILL, lowest, first)) / count;
    const stock = (table.sumBelow(STOCK, end, last) - table.sumBelow(STOCK, lowest, first)) / count;
    const served =
      allWaiting && (table.sumBelow(UNITS_FILLED, end, last) - table.sumBelow(UNITS_FILLED, lowest, first)) / count;
    listed[size++] = fill;
    listed[size++] = ordering + holding * stock + allWaiting * Math.max(0, 1 - served / point.sizes.mean);
    listed[size++] = stock;
    listed[size++] = lowest;
    listed[size++] = lot;
  }
  return size;
}

/** Merges `listed` into `hull` by Andrew's monotone chain, and returns the hull's new size. */
function mergeHull(hullSize: number, listedSize: number): number {
  const merged = spare;
  let size = 0;
  let inHull = 0;
  let inListed = 0;
  while (inHull < hullSize || inListed < listedSize) {
    const fromHull = inListed >= listedSize || (inHull < hullSize && hull[inHull] <= listed[inListed]);
    const source = fromHull ? hull : listed;
    const at = fromHull ? (inHull += ENTRY) - ENTRY : (inListed += ENTRY) - ENTRY;
    const fill = source[at];
    const cost = source[at + AT_COST];
    if (size > 0 && fill <= merged[size - ENTRY] + 1e-12) {
      if (cost >= merged[size - ENTRY + AT_COST]) continue;
      size -= ENTRY;
    }
    while (size >= 2 * ENTRY) {
      const a = size - 2 * ENTRY;
      const b = size - ENTRY;
      if (
        (merged[b + AT_COST] - merged[a + AT_COST]) * (fill - merged[a]) <
        (cost - merged[a + AT_COST]) * (merged[b] - merged[a])
      )
        break;
      size -= ENTRY;
    }
    for (let field = 0; field < ENTRY; field++) merged[size++] = source[at + field];
  }
  spare = hull;
  hull = merged;
  return size;
}
