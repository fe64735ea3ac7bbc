// The binary format of COPY, which spares this process the spelling of numbers and PostgreSQL their parsing.
import type { Transaction } from '@sparewise/platform-database';

/** Rows for a `table (columns)`. */
export type Load = [target: string, rows: Uint8Array];

/** The signature, with neither flags nor an extension. */
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const TRAILER = Buffer.from([0xff, 0xff]);
const NULL_LENGTH = -1;
const INTEGER_OID = 23;

const FIRST_BYTES = 2 ** 12;
/** Up to this length a loop is faster than a call into Node. */
const SHORT_TEXT = 64;

/** Text as PostgreSQL gives it back. It is a copy, whereas a cell is a slice that keeps a block of its file in memory. */
export function asStored(text: string): string {
  return Buffer.from(text.replaceAll('\0', '')).toString();
}

/** Gathers rows cell after cell. A cell that is undefined is null. */
export class BinaryRows {
  size = 0;
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private view = new DataView(this.bytes.buffer);

  startRow(cells: number): void {
    const at = this.reserve(2);
    this.view.setInt16(at, cells);
  }

  integer(value: number | undefined): void {
    if (value === undefined) return this.word(NULL_LENGTH);
    const at = this.reserve(8);
    this.view.setInt32(at, 4);
    this.view.setInt32(at + 4, value);
  }

  double(value: number | undefined): void {
    if (value === undefined) return this.word(NULL_LENGTH);
    const at = this.reserve(12);
    this.view.setInt32(at, 8);
    // The sum turns a negative zero into a plain one.
    this.view.setFloat64(at + 4, value + 0);
  }

  integers(values: number[]): void {
    const [dimensions, nulls, lowerBound] = [1, 0, 1];
    const head = [dimensions, nulls, INTEGER_OID, values.length, lowerBound];
    this.word(4 * head.length + 8 * values.length);
    for (const word of head) this.word(word);
    for (const value of values) this.integer(value);
  }

  /** NUL, which PostgreSQL cannot store, is left out. */
  text(value: string | undefined): void {
    if (value === undefined) return this.word(NULL_LENGTH);
    const start = this.reserve(4 + 3 * value.length) + 4;
    const { bytes } = this;
    let length = 0;
    if (value.length <= SHORT_TEXT)
      for (let code; length < value.length && (code = value.charCodeAt(length)) > 0 && code < 0x80;)
        bytes[start + length++] = code;
    if (length < value.length) length = bytes.write(value.includes('\0') ? asStored(value) : value, start);
    this.view.setInt32(start - 4, length);
    this.size = start + length;
  }

  /** One cell from the texts that begin at these places in `source`. */
  joinedText(source: BinaryRows, places: number[]): void {
    const start = this.reserve(4) + 4;
    for (const place of places) {
      const length = source.view.getInt32(place);
      const at = this.reserve(length);
      const [from, to] = [source.bytes, this.bytes];
      if (length > SHORT_TEXT) from.copy(to, at, place + 4, place + 4 + length);
      else for (let offset = 0; offset < length; offset++) to[at + offset] = from[place + 4 + offset];
    }
    this.view.setInt32(start - 4, this.size - start);
  }

  /** The rows since the last call. */
  take(): Buffer {
    const rows = Buffer.from(this.bytes.subarray(0, this.size));
    this.size = 0;
    return rows;
  }

  private word(value: number): void {
    const at = this.reserve(4);
    this.view.setInt32(at, value);
  }

  /** Returns where the room begins. */
  private reserve(count: number): number {
    const at = this.size;
    this.size += count;
    if (this.size > this.bytes.length) this.grow();
    return at;
  }

  private grow(): void {
    const larger = Buffer.allocUnsafeSlow(2 * this.size);
    this.bytes.copy(larger);
    [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
  }
}

/** A connection runs one COPY at a time, so each run of loads with the same target has its own. */
export async function copyAll(transaction: Transaction, loads: Iterator<Load> | AsyncIterator<Load>): Promise<void> {
  let next = await loads.next();
  async function* run(target: string): AsyncGenerator<Uint8Array> {
    yield HEADER;
    for (; !next.done && next.value[0] === target; next = await loads.next()) yield next.value[1];
    yield TRAILER;
  }
  try {
    while (!next.done) await transaction.copy(next.value[0], run(next.value[0]), 'binary');
  } finally {
    await loads.return?.();
  }
}
