const [NEWLINE, ZERO, BACKSLASH, LETTER_N] = ['\n', '0', '\\', 'N'].map((character) => character.charCodeAt(0));
const TAB = 9;
const UNESCAPED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const EXACT_DIGITS = 15;

/**
 * Reads whole lines of COPY's text format, cell after cell. Splitting the lines would make a string of every cell, and
 * with ten million rows that took longer than all the rest of a snapshot.
 */
export class CopyCells {
  private readonly lines: string;
  private at = 0;
  private lineEnd = -1;

  constructor(bytes: Uint8Array) {
    this.lines = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  }

  get done(): boolean {
    return this.at >= this.lines.length;
  }

  /** Passes over the next cell if it is null. */
  skipNull(): boolean {
    if (this.lines.charCodeAt(this.at) !== BACKSLASH || this.lines.charCodeAt(this.at + 1) !== LETTER_N) return false;
    this.at += 3;
    return true;
  }

  number(): number {
    const { lines, at: start } = this;
    let value = 0;
    let at = start;
    for (let digit; (digit = lines.charCodeAt(at) - ZERO) >= 0 && digit <= 9; at++) value = value * 10 + digit;
    if (!this.endsAt(at) || at - start > EXACT_DIGITS) return Number(this.text());
    this.at = at + 1;
    return value;
  }

  text(): string {
    const { lines, at: start } = this;
    if (this.lineEnd < start) this.lineEnd = lines.indexOf('\n', start);
    const tab = lines.indexOf('\t', start);
    const end = tab >= 0 && tab < this.lineEnd ? tab : this.lineEnd;
    this.at = end + 1;
    const cell = lines.slice(start, end);
    return cell.includes('\\') ? cell.replace(/\\(.)/g, (_, letter: string) => UNESCAPED[letter] ?? letter) : cell;
  }

  /** The next cell, which is likely to be `last` again. Then it is the very same string, which compares at once. */
  textLike(last: string | undefined): string {
    if (last === undefined) return this.text();
    const { lines, at } = this;
    for (let offset = 0; offset < last.length; offset++) {
      const code = lines.charCodeAt(at + offset);
      if (code !== last.charCodeAt(offset) || code === BACKSLASH || code <= NEWLINE) return this.text();
    }
    if (!this.endsAt(at + last.length)) return this.text();
    this.at += last.length + 1;
    return last;
  }

  private endsAt(at: number): boolean {
    const code = this.lines.charCodeAt(at);
    return code === TAB || code === NEWLINE;
  }
}
