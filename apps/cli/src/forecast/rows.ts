const BLOCK_ROWS = 1 << 16;

/** Rows in the order of the file, in memory that threads share. Those of one series that follow each other are a run. */
export interface RowBlock {
  runSeries: Int32Array;
  /** The place after each run's last row. */
  runEnds: Int32Array;
  stamps: Int32Array | Uint16Array;
  values: Float64Array | Uint16Array;
}

function sharedCopy<Numbers extends Int32Array | Uint16Array | Float64Array>(
  source: Numbers,
  start: number,
  end: number,
): Numbers {
  const Type = source.constructor as new (buffer: SharedArrayBuffer) => Numbers;
  const copy = new Type(new SharedArrayBuffer((end - start) * source.BYTES_PER_ELEMENT));
  copy.set(source.subarray(start, end));
  return copy;
}

/** Gathers rows into a block, and is then used again for the next. */
export class BlockBuilder {
  count = 0;
  private runs = 0;
  private readonly runSeries: Int32Array;
  private readonly runStarts: Int32Array;
  /** Two bytes hold most days and quantities. The wide arrays take over at the first row that needs them. */
  private readonly narrow: { stamps: Uint16Array; values: Uint16Array };
  private readonly wide: { stamps: Int32Array; values: Float64Array };
  private isWide = false;

  constructor(capacity: number) {
    this.runSeries = new Int32Array(capacity);
    this.runStarts = new Int32Array(capacity + 1);
    this.narrow = { stamps: new Uint16Array(capacity), values: new Uint16Array(capacity) };
    this.wide = { stamps: new Int32Array(capacity), values: new Float64Array(capacity) };
  }

  /** The rows that follow are of this series. */
  turnTo(series: number): void {
    if (this.runs > 0 && this.runSeries[this.runs - 1] === series) return;
    this.runSeries[this.runs] = series;
    this.runStarts[this.runs++] = this.count;
  }

  add(stamp: number, value: number): void {
    const at = this.count++;
    if (!this.isWide && (stamp & 0xffff) === stamp && (value & 0xffff) === value) {
      this.narrow.stamps[at] = stamp;
      this.narrow.values[at] = value;
      return;
    }
    if (!this.isWide) this.widen(at);
    this.wide.stamps[at] = stamp;
    this.wide.values[at] = value;
  }

  take(): RowBlock {
    const { count, runs } = this;
    const { stamps, values } = this.isWide ? this.wide : this.narrow;
    this.runStarts[runs] = count;
    this.count = this.runs = 0;
    this.isWide = false;
    return {
      runSeries: sharedCopy(this.runSeries, 0, runs),
      runEnds: sharedCopy(this.runStarts, 1, runs + 1),
      stamps: sharedCopy(stamps, 0, count),
      values: sharedCopy(values, 0, count),
    };
  }

  private widen(count: number): void {
    this.isWide = true;
    this.wide.stamps.set(this.narrow.stamps.subarray(0, count));
    this.wide.values.set(this.narrow.values.subarray(0, count));
  }
}

/** The rows of a file in the long layout, as read. */
export class LongRows {
  /** In the order of their first rows. */
  readonly ids: string[] = [];
  readonly remarks: string[] = [];
  categories?: string[];
  /** Whether `ds` counts periods. Otherwise a stamp is a day. */
  numbered = false;
  /** Not needed while the ids come in rising order, since none can then be an earlier one. */
  private indexes?: Map<string, number>;
  private latest = 0;
  private readonly full: RowBlock[] = [];
  private readonly builder = new BlockBuilder(BLOCK_ROWS);

  indexOf(id: string): number {
    const { ids } = this;
    if (!this.indexes) {
      if (ids.length === 0 || id > ids[ids.length - 1]) return ids.push(id) - 1;
      if (id === ids[ids.length - 1]) return ids.length - 1;
      this.indexes = new Map(ids.map((known, index) => [known, index]));
    }
    // A file in the order of its periods names the series in the same order again and again.
    if (ids[this.latest + 1] === id) return ++this.latest;
    let index = this.indexes.get(id);
    if (index === undefined) this.indexes.set(id, (index = ids.push(id) - 1));
    return (this.latest = index);
  }

  add(series: number, stamp: number, value: number): void {
    if (this.builder.count === BLOCK_ROWS) this.full.push(this.builder.take());
    this.builder.turnTo(series);
    this.builder.add(stamp, value);
  }

  count(): number {
    return this.blocks().reduce((total, { stamps }) => total + stamps.length, 0);
  }

  addBlock(block: RowBlock): void {
    this.blocks().push(block);
  }

  blocks(): RowBlock[] {
    if (this.builder.count > 0) this.full.push(this.builder.take());
    return this.full;
  }
}
