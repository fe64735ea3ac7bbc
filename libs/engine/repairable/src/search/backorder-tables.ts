import { type BackorderTable, type Branch, type Levels, lookUp } from './branch';
import { type Precision, StockSplit } from './stock-split';

/** Entries to a block: some fifty tables of a usual length. */
const BLOCK_LENGTH = 2048;
/** For the few tables of one assignment. */
const SMALL_BLOCK_LENGTH = 256;
/** Any factor that is not a simple fraction keeps unlike branches' keys apart. A clash only costs a table. */
const KEY_FACTOR = 1.37;

/** Hands out room for tables from larger blocks, which costs far less than an array for each. */
class TableSpace {
  private block?: ArrayBuffer;
  private used = 0;

  constructor(private readonly blockLength = BLOCK_LENGTH) {}

  readonly take = (length: number): BackorderTable => {
    if (!this.block || 8 * (this.used + length) > this.block.byteLength) {
      this.block = new ArrayBuffer(8 * Math.max(length, this.blockLength));
      this.used = 0;
    }
    return new Float64Array(this.block, 8 * ((this.used += length) - length), length);
  };
}

/** The table of branches that share one stock. */
function mergeTables(tables: BackorderTable[], space: TableSpace): BackorderTable {
  let first = tables.length > 0 ? tables[0] : space.take(1);
  for (let at = 1; at < tables.length; at++) {
    const second = tables[at];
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

/** Shares out a part's stock so that backorders are fewest. */
export class LevelSetter {
  private readonly split: StockSplit;
  private readonly tables: BackorderTable[];
  /** For each branch, the table of all that come after it. */
  private readonly rests: BackorderTable[];

  constructor(
    private readonly branches: Branch[],
    precision: Precision,
  ) {
    const space = new TableSpace(SMALL_BLOCK_LENGTH);
    this.split = new StockSplit(precision);
    this.tables = branches.map((branch) => this.split.table(branch, space.take));
    this.rests = branches.map((_, at) => mergeTables(this.tables.slice(at + 1), space));
  }

  /** The levels that use at most `stock` units. */
  levels(stock: number): Levels {
    const levels: Levels = new Map();
    let left = stock;
    this.branches.forEach((branch, at) => {
      const here = bestShare(this.tables[at], this.rests[at], left);
      const own = this.split.levels(branch, here);
      levels.set(branch.central, own[0]);
      branch.locals.forEach(({ local }, index) => levels.set(local, own[index + 1]));
      left -= here;
    });
    return levels;
  }
}

/** How many of the units go to the first of two tables. */
function bestShare(table: BackorderTable, rest: BackorderTable, stock: number): number {
  let best = 0;
  for (let here = 0, fewest = Infinity; here <= stock && here < table.length; here++) {
    const total = table[here] + lookUp(rest, stock - here);
    if (total >= fewest) continue;
    fewest = total;
    best = here;
  }
  return best;
}

/** Remembers one part's branch tables, as its routings have many branches in common. */
export class TableCache {
  private readonly known = new Map<number, { branch: Branch; table: BackorderTable }>();
  /** Only merged tables outlive the cache, so they have blocks of their own. */
  private readonly passing = new TableSpace();
  private readonly lasting = new TableSpace();
  private readonly split: StockSplit;

  constructor(precision: Precision) {
    this.split = new StockSplit(precision);
  }

  tableOf(branches: Branch[]): BackorderTable {
    const tables = branches.map((branch) => this.branchTable(branch));
    if (tables.length < 2) {
      const copy = this.lasting.take(tables[0]?.length ?? 1);
      copy.set(tables[0] ?? []);
      return copy;
    }
    return mergeTables([tables[0], mergeTables(tables.slice(1), this.passing)], this.lasting);
  }

  private branchTable(branch: Branch): BackorderTable {
    const key = branch.locals.reduce(
      (hash, { share, ownUnits }) => hash * KEY_FACTOR + share + ownUnits,
      branch.centralUnits,
    );
    const known = this.known.get(key);
    if (known && samePipelines(known.branch, branch)) return known.table;
    const table = this.split.table(branch, this.passing.take);
    this.known.set(key, { branch, table });
    return table;
  }
}

function samePipelines(a: Branch, b: Branch): boolean {
  return (
    a.centralUnits === b.centralUnits &&
    a.centralSpread === b.centralSpread &&
    a.drawSize === b.drawSize &&
    a.directShare === b.directShare &&
    a.locals.length === b.locals.length &&
    a.locals.every(({ local, share, ownUnits, ownSpread, demandPerDay }, at) => {
      const other = b.locals[at];
      const sameFlow = share === other.share && demandPerDay === other.demandPerDay;
      return local === other.local && sameFlow && ownUnits === other.ownUnits && ownSpread === other.ownSpread;
    })
  );
}
