import { pipelineBelow, type PipelineModel, POISSON_RATIO, poissonPipeline, stockOutlook } from '../metric';

/** One part's pipelines at a central warehouse and at the local ones that draw on it. */
export interface Branch {
  central: string;
  centralUnits: number;
  /** The share of the central's demand that comes straight from bases or repairs, with no stock between. */
  directShare: number;
  locals: { local: string; share: number; ownUnits: number }[];
}

/** The fewest backorders by total stock. Beyond its end the last value holds. */
export type BackorderTable = number[];

export function lookUp(table: BackorderTable, stock: number): number {
  return table[Math.min(stock, table.length - 1)];
}

/** Raises a level one unit at a time, in constant time a step, by the pipeline distribution's recurrence. */
class LevelWalk {
  level = 0;
  backorders: number;
  /** The chance that the pipeline exceeds the level, which is also what the next unit saves. */
  saving: number;
  private squares: number;
  private chance: number;
  private logChance: number;
  private readonly start: number;
  private readonly growth: number;

  constructor(mean: number, variance: number) {
    const poisson = mean === 0 || variance <= mean * POISSON_RATIO;
    this.growth = poisson ? 0 : 1 - mean / variance;
    this.start = mean * (1 - this.growth);
    this.logChance = poisson ? -mean : (this.start / this.growth) * Math.log1p(-this.growth);
    this.chance = Math.exp(this.logChance);
    this.saving = 1 - this.chance;
    this.backorders = mean;
    this.squares = variance + mean * mean;
  }

  get backorderVariance(): number {
    return this.squares - this.backorders * this.backorders;
  }

  raise(): void {
    this.squares -= 2 * this.backorders - this.saving;
    this.backorders = Math.max(0, this.backorders - this.saving);
    const ratio = (this.start + this.growth * this.level) / ++this.level;
    // A long pipeline's first chances underflow, so they are carried as logarithms.
    this.chance = this.logChance < -600 ? Math.exp((this.logChance += Math.log(ratio))) : this.chance * ratio;
    this.saving -= this.chance;
  }
}

const NO_SAVING = 1e-11;

/** How a branch's stock is searched. Backorders below `negligible` are not worth another unit. */
export interface Precision {
  model: PipelineModel;
  negligible: number;
}

/**
 * Tries every central level, and for each hands out units to the local warehouses by greatest saving, which is
 * exact because each one's backorders are convex in its level (Sherbrooke 1968).
 */
function sweep(
  branch: Branch,
  { model, negligible }: Precision,
  mostStock: number,
  visit: (stock: number, backorders: number, central: LevelWalk, locals: LevelWalk[]) => void,
): void {
  const central = new LevelWalk(branch.centralUnits, branch.centralUnits);
  for (; central.level <= mostStock; central.raise()) {
    const direct = branch.directShare * central.backorders;
    let waiting = 0;
    const locals = branch.locals.map((local) => {
      const { mean, variance } = pipelineBelow(central, local, model);
      waiting += mean;
      return new LevelWalk(mean, variance);
    });
    for (let stock = central.level; ; stock++) {
      visit(stock, direct + Math.max(0, waiting), central, locals);
      if (waiting <= negligible / 2 || stock === mostStock) break;
      let best = locals[0];
      for (let at = 1; at < locals.length; at++) if (locals[at].saving > best.saving) best = locals[at];
      if (best.saving < NO_SAVING) break;
      waiting -= best.saving;
      best.raise();
    }
    if (central.backorders <= negligible / 2 || central.saving < NO_SAVING) break;
  }
}

/** No entry exceeds the true least by more than `negligible`, and each can be reached. */
export function branchTable(branch: Branch, precision: Precision): BackorderTable {
  const table: BackorderTable = [];
  sweep(branch, precision, Infinity, (stock, backorders) => {
    if (stock === table.length || backorders < table[stock]) table[stock] = backorders;
  });
  return tidy(table, precision.negligible);
}

/** Makes the table never rise, and ends it where nothing is left to save. */
function tidy(table: BackorderTable, negligible: number): BackorderTable {
  for (let stock = 0; stock < table.length; stock++) {
    if (stock > 0 && table[stock] > table[stock - 1]) table[stock] = table[stock - 1];
    if (table[stock] <= negligible) return table.slice(0, stock + 1);
  }
  return table;
}

/** The best levels that use at most `stock` units: the central's, then each local's. */
function branchLevels(branch: Branch, precision: Precision, stock: number): number[] {
  let least = Infinity;
  let levels: number[] = [];
  sweep(branch, precision, stock, (_, backorders, central, locals) => {
    if (backorders >= least) return;
    least = backorders;
    levels = [central.level, ...locals.map(({ level }) => level)];
  });
  return levels;
}

/** The table of two sets of branches that share one stock. */
export function mergeTables(first: BackorderTable, second: BackorderTable): BackorderTable {
  const merged: BackorderTable = [];
  for (let stock = 0; stock < first.length + second.length - 1; stock++) {
    let least = Infinity;
    const most = Math.min(stock, first.length - 1);
    for (let here = Math.max(0, stock - second.length + 1); here <= most; here++) {
      const backorders = first[here] + second[stock - here];
      if (backorders < least) least = backorders;
    }
    merged.push(least);
  }
  return merged;
}

/** Levels by warehouse. */
export type Levels = Map<string, number>;

/** Shares out at most `stock` units so that backorders are fewest. */
export function bestLevels(branches: Branch[], precision: Precision, stock: number): Levels {
  const tables = branches.map((branch) => branchTable(branch, precision));
  const levels: Levels = new Map();
  let left = stock;
  branches.forEach((branch, at) => {
    const rest = tables.slice(at + 1).reduce(mergeTables, [0]);
    const totals = tables[at].slice(0, left + 1).map((backorders, here) => backorders + lookUp(rest, left - here));
    const here = totals.reduce((best, total, units) => (total < totals[best] ? units : best), 0);
    const [central, ...locals] = branchLevels(branch, precision, here);
    levels.set(branch.central, central);
    branch.locals.forEach(({ local }, index) => levels.set(local, locals[index]));
    left -= here;
  });
  return levels;
}

/** The backorders that reach bases or repairs under the given levels. */
export function backordersUnder(branches: Branch[], levels: Levels, model: PipelineModel): number {
  let total = 0;
  for (const branch of branches) {
    const central = stockOutlook(levels.get(branch.central) ?? 0, poissonPipeline(branch.centralUnits));
    total += branch.directShare * central.backorders;
    for (const local of branch.locals) {
      total += stockOutlook(levels.get(local.local) ?? 0, pipelineBelow(central, local, model)).backorders;
    }
  }
  return total;
}

/** Remembers one part's branch tables, as its routings have many branches in common. */
export class TableCache {
  private readonly known = new Map<number, { branch: Branch; table: BackorderTable }>();

  constructor(private readonly precision: Precision) {}

  tableOf(branches: Branch[]): BackorderTable {
    const tables = branches.map((branch) => this.branchTable(branch));
    return tables.length === 0 ? [0] : tables.reduce(mergeTables);
  }

  private branchTable(branch: Branch): BackorderTable {
    const key = branch.locals.reduce(
      (hash, { share, ownUnits }) => hash * 1.37 + share + ownUnits,
      branch.centralUnits,
    );
    const known = this.known.get(key);
    if (known && samePipelines(known.branch, branch)) return known.table;
    const table = branchTable(branch, this.precision);
    this.known.set(key, { branch, table });
    return table;
  }
}

function samePipelines(a: Branch, b: Branch): boolean {
  return (
    a.centralUnits === b.centralUnits &&
    a.directShare === b.directShare &&
    a.locals.length === b.locals.length &&
    a.locals.every(({ share, ownUnits }, at) => share === b.locals[at].share && ownUnits === b.locals[at].ownUnits)
  );
}
