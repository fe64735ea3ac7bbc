import { periodStart } from '@sparewise/domain';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { LongRows } from './rows';

const CHUNK_BYTES = 1 << 20;
const MOST_BYTES = 2 ** 31;
const HEADER = /^\uFEFF?unique_id,ds,y\r?\n/;
const [NEWLINE, RETURN, COMMA, DASH, POINT, ZERO] = Buffer.from('\n\r,-.0');
/** Printable ASCII that needs no trimming or unquoting. */
const PLAIN_ID = /^(?![' ])[ !#-~]{1,200}(?<! )$/;
const FIRST_YEAR = 1950;
const MONTH_STARTS = Int32Array.from({ length: 150 * 12 + 1 }, (_, at) => periodStart(FIRST_YEAR * 12 + at, 'month'));
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => 10 ** power);
const NO_STAMP = -(2 ** 30);

function digitAt(bytes: Buffer, at: number): number {
  const digit = bytes[at] - ZERO;
  return digit >= 0 && digit <= 9 ? digit : -100_000;
}

/** The day of a YYYY-MM-DD date that ends at a comma. */
function dayAt(bytes: Buffer, at: number): number {
  if (bytes[at + 4] !== DASH || bytes[at + 7] !== DASH || bytes[at + 10] !== COMMA) return NO_STAMP;
  const century = digitAt(bytes, at) * 10 + digitAt(bytes, at + 1);
  const year = century * 100 + digitAt(bytes, at + 2) * 10 + digitAt(bytes, at + 3);
  const month = digitAt(bytes, at + 5) * 10 + digitAt(bytes, at + 6);
  const day = digitAt(bytes, at + 8) * 10 + digitAt(bytes, at + 9);
  if (year < FIRST_YEAR || year >= FIRST_YEAR + 150 || month < 1 || month > 12 || day < 1) return NO_STAMP;
  const index = (year - FIRST_YEAR) * 12 + month - 1;
  const stamp = MONTH_STARTS[index] + day - 1;
  return stamp < MONTH_STARTS[index + 1] ? stamp : NO_STAMP;
}

/** Parses whole lines straight from their bytes. A line costs no allocation unless its id differs from the last one's. */
class LineParser {
  readonly rows = new LongRows();
  private readonly id = new Uint8Array(256);
  private idLength = 0;
  private series = -1;

  /** False at the first line that is not clean. The bytes must end with a line end. */
  parse(bytes: Buffer, start: number, end: number): boolean {
    const { rows, id } = this;
    for (let at = start; at < end;) {
      let same = 0;
      while (same < this.idLength && bytes[at + same] === id[same]) same++;
      if ((same === 0 || same < this.idLength) && !this.readId(bytes, at, end)) return false;
      at += this.idLength;

      let stamp = 0;
      if (rows.numbered) {
        const first = at;
        for (; bytes[at] !== COMMA && at < first + 4; at++) stamp = stamp * 10 + digitAt(bytes, at);
        if (stamp < 0 || at === first || bytes[at++] !== COMMA) return false;
      } else {
        if ((stamp = dayAt(bytes, at)) === NO_STAMP) return false;
        at += 11;
      }

      const first = at;
      let value = 0;
      for (let digit; (digit = digitAt(bytes, at)) >= 0; at++) value = value * 10 + digit;
      if (at === first) return false;
      if (bytes[at] === POINT) {
        const point = ++at;
        for (let digit; (digit = digitAt(bytes, at)) >= 0; at++) value = value * 10 + digit;
        value = at - first > 16 ? Number(bytes.toString('latin1', first, at)) : value / POWERS_OF_TEN[at - point];
      }
      if (bytes[at] === RETURN) at++;
      if (bytes[at++] !== NEWLINE || value > 1e15) return false;
      rows.add(this.series, stamp, value);
    }
    return true;
  }

  /** Keeps the id's bytes with their comma. */
  private readId(bytes: Buffer, start: number, end: number): boolean {
    let comma = start;
    while (comma < end && bytes[comma] !== COMMA) comma++;
    const text = bytes.toString('latin1', start, comma);
    if (comma === end || !PLAIN_ID.test(text)) return false;
    if (this.series < 0) this.rows.numbered = dayAt(bytes, comma + 1) === NO_STAMP;
    this.series = this.rows.indexOf(text);
    this.idLength = comma + 1 - start;
    for (let at = 0; at < this.idLength; at++) this.id[at] = bytes[start + at];
    return true;
  }
}

function parseFile(file: number): LongRows | undefined {
  const bytes = Buffer.alloc(CHUNK_BYTES + 16);
  const parser = new LineParser();
  let filled = readSync(file, bytes, 0, CHUNK_BYTES, null);
  const header = HEADER.exec(bytes.toString('utf8', 0, 32));
  if (!header) return undefined;
  for (let start = Buffer.byteLength(header[0]); filled > start; start = 0) {
    const end = bytes.lastIndexOf(NEWLINE, filled - 1) + 1;
    if (!parser.parse(bytes, start, end)) return undefined;
    const left = bytes.copy(bytes, 0, end, filled);
    if (left === CHUNK_BYTES) return undefined;
    filled = left + readSync(file, bytes, left, CHUNK_BYTES - left, null);
    if (filled === left && left > 0) bytes[filled++] = NEWLINE;
  }
  return parser.rows;
}

/**
 * Reads a file as programs write it: exactly `unique_id,ds,y`, ISO dates or period numbers, and plain numbers. Anything
 * else, a fault included, gives undefined and is left to the general reader, which can explain it.
 */
export function readCleanRows(path: string): LongRows | undefined {
  let file: number;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MOST_BYTES) return undefined;
    file = openSync(path, 'r');
  } catch {
    return undefined;
  }
  try {
    return parseFile(file);
  } finally {
    closeSync(file);
  }
}
