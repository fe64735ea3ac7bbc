const BLOCK_ROWS = 1 << 16;

export interface RowBlock {
  count: number;
  series: Int32Array;
  stamps: Int32Array | Uint16Array;
  values: Float64Array | Uint16Array;
}

/** A copy, in two bytes a number where that loses nothing, as it does for most days and quantities. */
function narrowed<Numbers extends RowBlock['stamps' | 'values']>(numbers: Numbers): Numbers | Uint16Array {
  const narrow = new Uint16Array(numbers);
  for (let at = 0; at < narrow.length; at++) if (narrow[at] !== numbers[at]) return numbers.slice() as Numbers;
  return narrow;
}

/** The rows of a file in the long layout, as read. They are kept in compact blocks, of which the last is being filled. */
export class LongRows {
  /** In the order of their first rows. */
  readonly ids: string[] = [];
  readonly blocks: RowBlock[] = [];
  readonly remarks: string[] = [];
  categories?: string[];
  /** Whether `ds` counts periods. Otherwise a stamp is a day. */
  numbered = false;
  private readonly indexes = new Map<string, number>();
  private readonly block = this.newBlock();

  indexOf(id: string): number {
    let index = this.indexes.get(id);
    if (index === undefined) this.indexes.set(id, (index = this.ids.push(id) - 1));
    return index;
  }

  add(series: number, stamp: number, value: number): void {
    if (this.block.count === BLOCK_ROWS) this.setAside();
    const { block } = this;
    block.series[block.count] = series;
    block.stamps[block.count] = stamp;
    block.values[block.count++] = value;
  }

  private setAside(): void {
    const { count, series, stamps, values } = this.block;
    this.blocks.splice(-1, 0, { count, series: series.slice(), stamps: narrowed(stamps), values: narrowed(values) });
    this.block.count = 0;
  }

  private newBlock(): RowBlock {
    const [series, stamps] = [new Int32Array(BLOCK_ROWS), new Int32Array(BLOCK_ROWS)];
    const block = { count: 0, series, stamps, values: new Float64Array(BLOCK_ROWS) };
    this.blocks.push(block);
    return block;
  }
}
