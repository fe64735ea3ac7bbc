import { drawsIn } from '../component-wait';
import { pooledPipeline, withLoans } from '../lateral';
import { LevelWalk, NO_SAVING } from '../level-walk';
import type { Pipeline, PipelineModel } from '../metric';
import { type Branch, centralPipeline, localPipeline } from './branch';

/** How a branch's stock is searched. Backorders below `negligible` are not worth another unit. */
export interface Precision {
  model: PipelineModel;
  negligible: number;
}

/** Splits a branch's stock between its warehouses. It owns the scratch space, so one serves many branches. */
export class StockSplit {
  private readonly central = new LevelWalk();
  private readonly locals: LevelWalk[] = [];
  /** For each local warehouse with lenders: itself and they as one stock. */
  private readonly pools: LevelWalk[] = [];
  private readonly pipelines: Pipeline[] = [];
  /** The fewest backorders found for each total stock. */
  private readonly least: number[] = [NaN];

  constructor(private readonly precision: Precision) {}

  /**
   * Tries every central level, and gives the fewest backorders by total stock. No entry exceeds the true least by more
   * than `negligible`, and each can be reached.
   */
  table(branch: Branch, take: (length: number) => Float64Array): Float64Array {
    const { central, least, precision } = this;
    let known = 0;
    let enough = Infinity;
    for (this.start(branch); central.level <= enough; central.raise()) {
      const reached = this.stockLocals(branch, enough, known);
      known = Math.max(known, reached + 1);
      for (let stock = reached; stock >= 0 && least[stock] <= precision.negligible; stock--) enough = stock;
      if (this.centralIsAmple()) break;
    }
    const entries = Math.min(known, enough + 1);
    const size = branch.drawSize;
    const table = take(Math.ceil((entries - 1) * size) + 1);
    for (let stock = 0; stock < table.length; stock++) {
      const backorders = size === 1 ? least[stock] : size * least[drawsIn(stock, size)];
      table[stock] = stock > 0 && table[stock - 1] < backorders ? table[stock - 1] : backorders;
    }
    return table;
  }

  /** The best levels that use at most `stock` units: the central's, then each local's. */
  levels(branch: Branch, stock: number): number[] {
    if (branch.drawSize > 1) return [stock];
    const { central, locals } = this;
    let fewest = Infinity;
    const levels = [0];
    for (this.start(branch); central.level <= stock; central.raise()) {
      const backorders = this.least[this.stockLocals(branch, stock, 0)];
      if (backorders < fewest) {
        fewest = backorders;
        levels[0] = central.level;
        for (let at = 0; at < branch.locals.length; at++) levels[at + 1] = locals[at].level;
      }
      if (this.centralIsAmple()) break;
    }
    return levels;
  }

  /** The central walks in whole draws. */
  private start(branch: Branch): void {
    const { mean, variance } = centralPipeline(branch, this.precision.model);
    this.central.reset(mean / branch.drawSize, variance / branch.drawSize);
  }

  private centralIsAmple(): boolean {
    return this.central.backorders <= this.precision.negligible / 2 || this.central.saving < NO_SAVING;
  }

  /**
   * Under the central's present level, hands out units to the local warehouses by greatest saving. Without lateral
   * supply that is exact, because each one's backorders are convex in its level (Sherbrooke 1968). Lowers `least` at
   * each total stock where this does better, `known` being how many of its entries are set. Gives the total reached.
   */
  private stockLocals(branch: Branch, mostStock: number, known: number): number {
    const { central, locals, least } = this;
    const { model, negligible } = this.precision;
    const count = branch.locals.length;
    const direct = branch.directShare * central.backorders;
    let waiting = 0;
    let lends = false;
    for (let at = 0; at < count; at++) {
      const pipeline = localPipeline(central, branch.locals[at], model);
      (locals[at] ??= new LevelWalk()).reset(pipeline.mean, pipeline.variance);
      waiting += pipeline.mean;
      lends ||= branch.locals[at].lenders !== undefined;
    }
    if (lends) this.startPools(branch);
    for (let stock = central.level; ; stock++) {
      const left = lends ? this.afterLoans(branch) : waiting;
      const backorders = left > 0 ? direct + left : direct;
      if (stock >= known || backorders < least[stock]) least[stock] = backorders;
      if (left <= negligible / 2 || stock === mostStock) return stock;
      let best = 0;
      for (let at = 1; at < count; at++) if (locals[at].saving > locals[best].saving) best = at;
      if (locals[best].saving < NO_SAVING) return stock;
      waiting -= locals[best].saving;
      locals[best].raise();
      if (lends) this.raisePools(branch, best);
    }
  }

  private startPools({ locals }: Branch): void {
    const { pipelines, pools } = this;
    locals.forEach((twig, at) => (pipelines[at] = localPipeline(this.central, twig, this.precision.model)));
    locals.forEach(({ lenders }, at) => {
      if (!lenders) return;
      const { mean, variance } = pooledPipeline([at, ...lenders.places].map((place) => pipelines[place]));
      (pools[at] ??= new LevelWalk()).reset(mean, variance);
    });
  }

  private raisePools({ locals }: Branch, raised: number): void {
    for (let at = 0; at < locals.length; at++) {
      const { lenders } = locals[at];
      if (lenders && (at === raised || lenders.places.includes(raised))) this.pools[at].raise();
    }
  }

  private afterLoans(branch: Branch): number {
    let total = 0;
    for (let at = 0; at < branch.locals.length; at++) {
      const { lenders, demandPerDay } = branch.locals[at];
      const { backorders, empty } = this.locals[at];
      if (!lenders) {
        total += backorders;
        continue;
      }
      let apart = backorders;
      for (const place of lenders.places) apart += this.locals[place].backorders;
      const pool = { pooled: this.pools[at].backorders, apart, days: lenders.days };
      total += withLoans({ backorders, shortPerDay: demandPerDay * empty }, pool).backorders;
    }
    return total;
  }
}
