import { FILL, type PositionTable, STOCK, type StockPoint, UNITS_FILLED } from '@sparewise/engine-demand-model';
import type { StockTerms } from './stock-terms';

/** Lowest positions to try, in steps: each fills noticeably more than the one before, or lies well above it. */
export class Levels {
  level: number;
  private missed: number;
  private cell = 0;

  constructor(
    private readonly point: StockPoint,
    { vital }: StockTerms,
  ) {
    this.level = vital ? Math.max(1, Math.min(Math.round(1 / point.step), point.sizes.quantile(0.5))) : 1;
    this.missed = 1 - point.tableTo(this.level + 1).average(FILL, this.level, 1);
  }

  /** Moves to the next level, if there is one. The table is worked out only as far as that takes. */
  advance(): boolean {
    const table = this.point.tableTo(this.level);
    const { starts } = table;
    while (this.cell + 1 < starts.length || this.cell + 1 < this.point.tableTo(starts[this.cell]).starts.length) {
      const start = starts[++this.cell];
      if (start <= this.level) continue;
      const miss = 1 - table.valueAt(FILL, this.cell);
      if (miss > this.missed * (miss > 0.03 ? 0.93 : miss > 0.003 ? 0.8 : 0.5) && start < 1.5 * this.level) continue;
      this.level = start;
      this.missed = miss;
      return true;
    }
    return false;
  }
}

/** The lowest level that meets the target with this lot, and those of `levels` above it. */
export function levelsMeeting(target: number, table: PositionTable, lot: number, levels: number[]): number[] {
  let [low, high] = [levels[0], levels[levels.length - 1]];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (table.average(FILL, middle, Math.max(1, lot)) >= target) high = middle;
    else low = middle + 1;
  }
  return [low, ...levels.filter((level) => level > low)];
}

/** What one lot gives at rising levels. */
export class LotScan {
  fill = 0.5;
  /** In steps. */
  stock = 0.5;
  /** A year's ordering and holding, which only rises with the level, and that with backorders. */
  runningCost = 0.5;
  yearlyCost = 0.5;
  /** The positions that a rule with this lot moves between. */
  readonly count: number;
  private readonly ordering: number;
  private readonly holding: number;
  private readonly allWaiting: number;
  private first = 0;
  private last = 0;

  constructor(
    private readonly point: StockPoint,
    terms: StockTerms,
    readonly lot: number,
  ) {
    this.count = Math.max(1, lot / point.step);
    this.ordering = terms.orderCost * point.ordersPerYear(lot);
    this.holding = terms.holdingPerUnitYear * point.step;
    this.allWaiting = terms.backorderCost * point.unitsPerYear;
  }

  /** The table must reach past `lowest + count`. */
  moveTo(table: PositionTable, lowest: number): void {
    const { starts } = table;
    const { count, allWaiting } = this;
    const end = lowest + count;
    let { first, last } = this;
    while (first + 1 < starts.length && starts[first + 1] <= lowest) first++;
    while (last + 1 < starts.length && starts[last + 1] <= end) last++;
    this.first = first;
    this.last = last;
    this.fill = (table.sumBelow(FILL, end, last) - table.sumBelow(FILL, lowest, first)) / count;
    this.stock = (table.sumBelow(STOCK, end, last) - table.sumBelow(STOCK, lowest, first)) / count;
    this.yearlyCost = this.runningCost = this.ordering + this.holding * this.stock;
    if (allWaiting === 0) return;
    const served = (table.sumBelow(UNITS_FILLED, end, last) - table.sumBelow(UNITS_FILLED, lowest, first)) / count;
    this.yearlyCost += allWaiting * Math.max(0, 1 - served / this.point.sizes.mean);
  }
}
