import { type ReorderRule, roundQuantity } from '@sparewise/domain';
import type { StockPoint } from '@sparewise/engine-demand-model';
import { Levels, levelsMeeting, LotScan } from './candidates';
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
  private lastBest = 0;

  /** Where only one worth will ever be asked for, `onlyWorth` spares finding the other rules. */
  constructor(point: StockPoint, terms: StockTerms, onlyWorth?: number) {
    this.entries =
      onlyWorth === undefined || terms.leastFill > 0 ? hullOf(point, terms) : bestOf(point, terms, onlyWorth);
    this.step = point.step;
    this.unitCost = terms.unitCost;
  }

  /** The entry with the least cost less `worth` times fill. A search asks for like worths in turn, so it starts from the last. */
  bestAt(worth: number): number {
    let entry = this.lastBest;
    while (entry + ENTRY < this.entries.length && this.nextPays(entry, worth)) entry += ENTRY;
    if (entry === this.lastBest) while (entry > 0 && !this.nextPays(entry - ENTRY, worth)) entry -= ENTRY;
    return (this.lastBest = entry);
  }

  private nextPays(entry: number, worth: number): boolean {
    const next = entry + ENTRY;
    return worth * (this.fill(next) - this.fill(entry)) > this.yearlyCost(next) - this.yearlyCost(entry);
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

/** Fills that differ by no more than this count as the same. */
const SAME_FILL = 1e-12;

/** The hull's entry for one worth. Levels are tried upward, until even filling every line would not pay for them. */
function bestOf(point: StockPoint, terms: StockTerms, worth: number): number[] {
  const scans = lotsToTry(point, terms).map((lot) => new LotScan(point, terms, lot));
  const levels = new Levels(point, terms);
  const best = [0, Infinity, 0, 0, 0];
  let mayGain: boolean;
  do {
    mayGain = false;
    const table = point.tableTo(levels.level + scans[scans.length - 1].count);
    for (const scan of scans) {
      scan.moveTo(table, levels.level);
      const more = scan.fill - best[AT_FILL];
      if (scan.yearlyCost - best[AT_COST] < (Math.abs(more) > SAME_FILL ? worth * more : 0))
        write(best, 0, scan, levels.level);
      mayGain ||= scan.runningCost - best[AT_COST] < worth * (Number(worth > 0) - best[AT_FILL]);
    }
  } while (mayGain && levels.advance());
  return best;
}

function write(entries: number[], at: number, scan: LotScan, level: number): void {
  entries[at + AT_FILL] = scan.fill;
  entries[at + AT_COST] = scan.yearlyCost;
  entries[at + AT_STOCK] = scan.stock;
  entries[at + AT_LOWEST] = level;
  entries[at + AT_LOT] = scan.lot;
}

/** Every rule tried for the stock in hand. Hulls are lists of places in it. */
const listed: number[] = [0.5];
let hull: number[] = [];
let spare: number[] = [];

function hullOf(point: StockPoint, terms: StockTerms): number[] {
  const table = point.tableTo(Infinity);
  const rising = new Levels(point, terms);
  const levels = [rising.level];
  while (rising.advance()) levels.push(rising.level);
  let end = 0;
  let size = 0;
  for (const lot of lotsToTry(point, terms)) {
    const scan = new LotScan(point, terms, lot);
    const from = end;
    for (const level of terms.leastFill > 0 ? levelsMeeting(terms.leastFill, table, scan.count, levels) : levels) {
      scan.moveTo(table, level);
      write(listed, end, scan, level);
      end += ENTRY;
    }
    size = mergeHull(size, from, end);
  }
  const entries = listed.slice(0, size * ENTRY);
  for (let at = 0; at < size; at++)
    for (let field = 0; field < ENTRY; field++) entries[at * ENTRY + field] = listed[hull[at] + field];
  return entries;
}

/** Merges a run of listed rules, by rising fill, into the hull by Andrew's monotone chain. Returns the hull's new size. */
function mergeHull(hullSize: number, from: number, end: number): number {
  const known = hull;
  const merged = spare;
  let size = 0;
  for (let inHull = 0, next = from; inHull < hullSize || next < end;) {
    const fromHull = next >= end || (inHull < hullSize && listed[known[inHull]] <= listed[next]);
    const at = fromHull ? known[inHull++] : (next += ENTRY) - ENTRY;
    const fill = listed[at];
    const cost = listed[at + AT_COST];
    if (size > 0 && fill <= listed[merged[size - 1]] + SAME_FILL) {
      if (cost >= listed[merged[size - 1] + AT_COST]) continue;
      size--;
    }
    for (; size >= 2; size--) {
      const a = merged[size - 2];
      const b = merged[size - 1];
      const base = listed[a + AT_COST];
      if ((listed[b + AT_COST] - base) * (fill - listed[a]) < (cost - base) * (listed[b] - listed[a])) break;
    }
    merged[size++] = at;
  }
  spare = known;
  hull = merged;
  return size;
}
