import { periodStart } from '@sparewise/domain';
import { readSync } from 'node:fs';
import { BlockBuilder, type RowBlock } from './rows';

export const PIECE_BYTES = 1 << 20;
/** A line may run this far past the end of its piece. No clean line is longer. */
const LONGEST_LINE = 512;
/** As in `a,1,0` and its line end. */
const SHORTEST_LINE = 6;
const [NEWLINE, RETURN, COMMA, POINT, ZERO] = [0x0a, 0x0d, 0x2c, 0x2e, 0x30];
/** Printable ASCII that needs no trimming or unquoting. */
const PLAIN_ID = /^(?![' ])[ !#-~]{1,200}(?<! )$/;
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d),$/;
const DATE_BYTES = 'YYYY-MM-DD,'.length;
const YEARS = { first: 1950, last: 2099 };
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => 10 ** power);
/** How many dates the parser remembers, as a power of two: some years of days. */
const DATE_BITS = 13;
const NOT_CLEAN = -1;
export const NO_STAMP = -(2 ** 30);

/** The day of a YYYY-MM-DD date with its comma. */
export function dayOf(text: string): number {
  const [, year, month, day] = (ISO_DATE.exec(text) ?? []).map(Number);
  if (!(year >= YEARS.first && year <= YEARS.last && month >= 1 && month <= 12 && day >= 1)) return NO_STAMP;
  const stamp = periodStart(year * 12 + month - 1, 'month') + day - 1;
  return stamp < periodStart(year * 12 + month, 'month') ? stamp : NO_STAMP;
}

/** An open file of clean lines, which any thread of the process can read. */
export interface CleanFile {
  descriptor: number;
  /** The place of the first line after the header. */
  start: number;
  /** Whether `ds` counts periods. */
  numbered: boolean;
}

/** The lines that begin within one piece of the file. The block's series are places in `ids`. */
export interface CleanPiece {
  /** The runs' ids between commas, as one text, which passes between threads quickly. */
  ids: string;
  block: RowBlock;
}

/** Parses lines straight from their bytes. A line costs no allocation unless its id differs from the last one's. */
class LineParser {
  private readonly bytes = Buffer.alloc(PIECE_BYTES + 2 * LONGEST_LINE);
  private readonly words = new DataView(this.bytes.buffer);
  private readonly builder = new BlockBuilder(Math.ceil(PIECE_BYTES / SHORTEST_LINE) + 1);
  /** For each date that was met, its bytes as three overlapping words, and its day. */
  private readonly dates = new Int32Array(4 << DATE_BITS).fill(NO_STAMP);

  constructor(private readonly file: CleanFile) {}

  /** Undefined where a line is not clean. */
  read(piece: number): CleanPiece | undefined {
    const { bytes, file } = this;
    // One byte before the piece tells whether a line begins with it.
    const wanted = 1 + PIECE_BYTES + LONGEST_LINE;
    const position = file.start - 1 + piece * PIECE_BYTES;
    let filled = 0;
    for (let got = 1; got > 0 && filled < wanted; filled += got) {
      got = readSync(file.descriptor, bytes, filled, wanted - filled, position + filled);
    }
    // The last line of the file needs no line end. Past what was read, zeros stop any line.
    bytes.fill(0, filled);
    if (filled < wanted) bytes[filled] = NEWLINE;
    const first = bytes.indexOf(NEWLINE) + 1;
    const ids = first > 0 ? this.parse(first, Math.min(filled, 1 + PIECE_BYTES)) : undefined;
    const block = this.builder.take();
    return ids && { ids: ids.join(','), block };
  }

  /** Gives each run's id. */
  private parse(first: number, end: number): string[] | undefined {
    const { bytes, builder } = this;
    const ids: string[] = [];
    for (let at = first; at < end;) {
      let comma = at;
      while (bytes[comma] !== COMMA && bytes[comma] > NEWLINE) comma++;
      const id = bytes.toString('latin1', at, comma);
      if (bytes[comma] !== COMMA || !PLAIN_ID.test(id)) return undefined;
      builder.turnTo(ids.push(id) - 1);
      if ((at = this.parseRun(at, comma + 1 - at, end)) === NOT_CLEAN) return undefined;
    }
    return ids;
  }

  /** Takes the lines that begin with the same id and comma as that at `idAt`, and gives the place after them. */
  private parseRun(idAt: number, idLength: number, end: number): number {
    const { bytes, words, builder } = this;
    const { numbered } = this.file;
    let at = idAt;
    while (at < end) {
      let same = 0;
      while (same + 4 <= idLength && words.getInt32(at + same, true) === words.getInt32(idAt + same, true)) same += 4;
      while (same < idLength && bytes[at + same] === bytes[idAt + same]) same++;
      if (same < idLength) break;
      at += idLength;

      let stamp = 0;
      if (numbered) {
        const start = at;
        for (let digit; at < start + 4 && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) stamp = stamp * 10 + digit;
        if (at === start || bytes[at++] !== COMMA) return NOT_CLEAN;
      } else {
        if ((stamp = this.dayAt(at)) === NO_STAMP) return NOT_CLEAN;
        at += DATE_BYTES;
      }

      const start = at;
      let value = 0;
      for (let digit; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
      if (at === start) return NOT_CLEAN;
      if (bytes[at] === POINT) {
        const point = ++at;
        for (let digit; (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
        const exact = at - start <= POWERS_OF_TEN.length;
        value = exact ? value / POWERS_OF_TEN[at - point] : Number(bytes.toString('latin1', start, at));
      }
      if (bytes[at] === RETURN) at++;
      if (bytes[at++] !== NEWLINE || !(value <= 1e15)) return NOT_CLEAN;
      builder.add(stamp, value);
    }
    return at;
  }

  /** A file has few dates and repeats them, so each is worked out once and then known by its bytes. */
  private dayAt(at: number): number {
    const { words, dates } = this;
    const head = words.getInt32(at, true);
    const middle = words.getInt32(at + 4, true);
    const tail = words.getInt32(at + DATE_BYTES - 4, true);
    const hash = Math.imul(head, 0x9e3779b1) ^ Math.imul(middle, 0x85ebca6b) ^ Math.imul(tail, 0xc2b2ae35);
    const slot = (Math.imul(hash, 0x9e3779b1) >>> (32 - DATE_BITS)) * 4;
    if (dates[slot] !== head || dates[slot + 1] !== middle || dates[slot + 2] !== tail) {
      dates[slot] = head;
      dates[slot + 1] = middle;
      dates[slot + 2] = tail;
      dates[slot + 3] = dayOf(this.bytes.toString('latin1', at, at + DATE_BYTES));
    }
    return dates[slot + 3];
  }
}

export function readPiece(file: CleanFile): (piece: number) => CleanPiece | undefined {
  const parser = new LineParser(file);
  return (piece) => parser.read(piece);
}
