import { pipelineBelow, type PipelineModel, poissonPipeline, stockOutlook } from '../metric';
import { LevelWalk } from './level-walk';

/** One part's pipelines at a central warehouse and at the local ones that draw on it. */
export interface Branch {
  central: string;
  centralUnits: number;
  /** The share of the central's demand that comes straight from bases or repairs, with no stock between. */
  directShare: number;
  locals: { local: string; share: number; ownUnits: number }[];
}

/** The fewest backorders by total stock. Beyond its end the last value holds. */
export type BackorderTable = Float64Array;

export function lookUp(table: BackorderTable, stock: number): number {
  return table[Math.min(stock, table.length - 1)];
}

const NO_SAVING = 1e-11;

/** How a branch's stock is searched. Backorders below `negligible` are not worth another unit. */
export interface Precision {
  model: PipelineModel;
  negligible: number;
}

/** Hands out room for tables from larger blocks, which costs far less than an array for each. */
class TableSpace {
  private block = new Float64Array(0);
  private used = 0;

  take(length: number): BackorderTable {
    if (this.used + length > this.block.length) [this.block, this.used] = [new Float64Array(Math.max(length, 2048)), 0];
    return new Float64Array(this.block.buffer, 8 * ((this.used += length) - length), length);
  }
}

const central = new LevelWalk();
const locals: LevelWalk[] = [];
const least: number[] = [NaN];

/**
 * Under the central's present level, hands out units to the local warehouses by greatest saving, which is exact
 * because each one's backorders are convex in its level (Sherbrooke 1968). Lowers `least` at each total stock where
 * this does better, `known` being how many of its entries are set. Gives the total stock reached.
 */
function stockLocals(branch: Branch, { model, negligible }: Precision, mostStock: number, known: number): number {
  const count = branch.locals.length;
  const direct = branch.directShare * central.backorders;
  let waiting = 0;
  for (let at = 0; at < count; at++) {
    const { mean, variance } = pipelineBelow(central, branch.locals[at], model);
    (locals[at] ??= new LevelWalk()).reset(mean, variance);
    waiting += mean;
  }
  for (let stock = central.level; ; stock++) {
    const backorders = waiting > 0 ? direct + waiting : direct;
    if (stock >= known || backorders < least[stock]) least[stock] = backorders;
    if (waiting <= negligible / 2 || stock === mostStock) return stock;
    let best = locals[0];
    for (let at = 1; at < count; at++) if (locals[at].saving > best.saving) best = locals[at];
    if (best.saving < NO_SAVING) return stock;
    waiting -= best.saving;
    best.raise();
  }
}

function centralIsAmple({ negligible }: Precision): boolean {
  return central.backorders <= negligible / 2 || central.saving < NO_SAVING;
}

/** Tries every central level. No entry exceeds the true least by more than `negligible`, and each can be reached. */
export function branchTable(branch: Branch, precision: Precision, space = new TableSpace()): BackorderTable {
  let [known, enough] = [0, Infinity];
  for (central.reset(branch.centralUnits, branch.centralUnits); central.level <= enough; central.raise()) {
    const reached = stockLocals(branch, precision, enough, known);
    known = Math.max(known, reached + 1);
    for (let stock = reached; stock >= 0 && least[stock] <= precision.negligible; stock--) enough = stock;
    if (centralIsAmple(precision)) break;
  }
  const table = space.take(Math.min(known, enough + 1));
  for (let stock = 0; stock < table.length; stock++) {
    table[stock] = stock > 0 && table[stock - 1] < least[stock] ? table[stock - 1] : least[stock];
  }
  return table;
}

/** The best levels that use at most `stock` units: the central's, then each local's. */
function branchLevels(branch: Branch, precision: Precision, stock: number): number[] {
  let fewest = Infinity;
  let levels: number[] = [];
  for (central.reset(branch.centralUnits, branch.centralUnits); central.level <= stock; central.raise()) {
    const backorders = least[stockLocals(branch, precision, stock, 0)];
    if (backorders < fewest)
      [fewest, levels] = [backorders, [central.level, ...branch.locals.map((_, at) => locals[at].level)]];
    if (centralIsAmple(precision)) break;
  }
  return levels;
}

const NO_BRANCHES: BackorderTable = new Float64Array(1);

/** The table of branches that share one stock. */
function mergeTables(tables: BackorderTable[], space: TableSpace): BackorderTable {
  let first = tables[0] ?? NO_BRANCHES;
  for (const second of tables.slice(1)) {
    const merged = space.take(first.length + second.length - 1).fill(Infinity);
    for (let here = 0; here < first.length; here++) {
      const own = first[here];
      for (let there = 0; there < second.length; there++) {
        if (own + second[there] < merged[here + there]) merged[here + there] = own + second[there];
      }
    }
    first = merged;
  }
  return first;
}

/** Levels by warehouse. */
export type Levels = Map<string, number>;

/** Shares out at most `stock` units so that backorders are fewest. */
export function bestLevels(branches: Branch[], precision: Precision, stock: number): Levels {
  const space = new TableSpace();
  const tables = branches.map((branch) => branchTable(branch, precision, space));
  const levels: Levels = new Map();
  let left = stock;
  branches.forEach((branch, at) => {
    const rest = mergeTables(tables.slice(at + 1), space);
    const totals = tables[at].slice(0, left + 1).map((backorders, here) => backorders + lookUp(rest, left - here));
    const here = totals.reduce((best, total, units) => (total < totals[best] ? units : best), 0);
    const [centralLevel, ...localLevels] = branchLevels(branch, precision, here);
    levels.set(branch.central, centralLevel);
    branch.locals.forEach(({ local }, index) => levels.set(local, localLevels[index]));
    left -= here;
  });
  return levels;
}

/** The backorders that reach bases or repairs under the given levels. */
export function backordersUnder(branches: Branch[], levels: Levels, model: PipelineModel): number {
  let total = 0;
  for (const branch of branches) {
    const depot = stockOutlook(levels.get(branch.central) ?? 0, poissonPipeline(branch.centralUnits));
    total += branch.directShare * depot.backorders;
    for (const local of branch.locals) {
      total += stockOutlook(levels.get(local.local) ?? 0, pipelineBelow(depot, local, model)).backorders;
    }
  }
  return total;
}

/** Remembers one part's branch tables, as its routings have many branches in common. */
export class TableCache {
  private readonly known = new Map<number, { branch: Branch; table: BackorderTable }>();
  /** Only merged tables outlive the cache, so they have blocks of their own. */
  private readonly passing = new TableSpace();
  private readonly lasting = new TableSpace();

  constructor(private readonly precision: Precision) {}

  tableOf(branches: Branch[]): BackorderTable {
    const tables = branches.map((branch) => this.branchTable(branch));
    if (tables.length < 2) {
      const only = tables[0] ?? NO_BRANCHES;
      const copy = this.lasting.take(only.length);
      copy.set(only);
      return copy;
    }
    return mergeTables([tables[0], mergeTables(tables.slice(1), this.passing)], this.lasting);
  }

  private branchTable(branch: Branch): BackorderTable {
    const key = branch.locals.reduce(
      (hash, { share, ownUnits }) => hash * 1.37 + share + ownUnits,
      branch.centralUnits,
    );
    const known = this.known.get(key);
    if (known && samePipelines(known.branch, branch)) return known.table;
    const table = branchTable(branch, this.precision, this.passing);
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
