const BLOCK_ROWS = 1 << 16;

export interface RowBlock {
  count: number;
  series: Int32Array;
  stamps: Int32Array;
  values: Float64Array;
}

/** The rows of a file in the long layout, as read. They are kept in blocks, so nothing is copied as they grow. */
export class LongRows {
  /** In the order of their first rows. */
  readonly ids: string[] = [];
  readonly blocks: RowBlock[] = [];
  readonly remarks: string[] = [];
  categories?: string[];
  /** Whether `ds` counts periods. Otherwise a stamp is a day. */
  numbered = false;
  private readonly indexes = new Map<string, number>();
  private block = this.newBlock();

  indexOf(id: string): number {
    let index = this.indexes.get(id);
    if (index === undefined) this.indexes.set(id, (index = this.ids.push(id) - 1));
    return index;
  }

  add(series: number, stamp: number, value: number): void {
    if (this.block.count === BLOCK_ROWS) this.block = this.newBlock();
    const { block } = this;
    block.series[block.count] = series;
    block.stamps[block.count] = stamp;
    block.values[block.count++] = value;
  }

  private newBlock(): RowBlock {
    const [series, stamps] = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
    const block = { count: 0, series, stamps, values: new Float64Array(BLOCK_ROWS) };
    this.blocks.push(block);
    return block;
  }
}
