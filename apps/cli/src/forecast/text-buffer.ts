const [ZERO, POINT] = [0x30, 0x2e];
/** Numbers in this range are written with nine decimals, and others with twelve digits. */
const PLAIN = { least: 0.01, below: 1e5, scale: 1e9 };
/** No number is written longer. */
export const MOST_NUMBER_BYTES = 32;

/** Text is copied in words of this many bytes, so the last word may reach a little past its end. */
const WORD = 4;

/** Several texts as UTF-8. Text `i` is the bytes from `offsets[i]` up to, but not including, `offsets[i + 1]`. */
export interface Texts {
  words: DataView;
  offsets: Int32Array;
}

export function toTexts(texts: readonly string[]): Texts {
  const joined = texts.join('') + ' '.repeat(WORD);
  const { buffer, byteOffset, length } = new TextEncoder().encode(joined);
  const isAscii = length === joined.length;
  const offsets = new Int32Array(texts.length + 1);
  texts.forEach((text, at) => (offsets[at + 1] = offsets[at] + (isAscii ? text.length : Buffer.byteLength(text))));
  return { words: new DataView(buffer, byteOffset, length), offsets };
}

/** Text that is put together as bytes, since making a string of each cell takes longer than forecasting it. */
export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(0);
  private words = new DataView(this.bytes.buffer);

  /** Makes room for this many more bytes, which the other methods count on. */
  reserve(count: number): void {
    if (this.length + count + WORD <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count + WORD));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  append({ words, offsets }: Texts, index: number): void {
    this.copy(words, offsets[index], offsets[index + 1]);
  }

  /** Appends a stretch of what has been written. */
  repeat(start: number, end: number): void {
    this.copy(this.words, start, end);
  }

  /** At least eight significant digits, without zeros at the end. */
  number(value: number): void {
    if (value === 0) return this.byte(ZERO);
    if (!(value >= PLAIN.least && value < PLAIN.below)) {
      const text = String(Number(value.toPrecision(12)));
      for (let at = 0; at < text.length; at++) this.byte(text.charCodeAt(at));
      return;
    }
    const scaled = Math.round(value * PLAIN.scale);
    const whole = Math.floor(scaled / PLAIN.scale) | 0;
    const decimals = (scaled - whole * PLAIN.scale) | 0;
    let digits = 1;
    for (let limit = 10; whole >= limit; limit *= 10) digits++;
    this.digits(whole, digits);
    if (decimals === 0) return;
    this.byte(POINT);
    this.digits(decimals, 9);
    while (this.bytes[this.length - 1] === ZERO) this.length--;
  }

  /** The bytes, which last until the next are written. The buffer is then empty. */
  take(): Uint8Array {
    const text = this.bytes.subarray(0, this.length);
    this.length = 0;
    return text;
  }

  private copy(source: DataView, start: number, end: number): void {
    const { words, length } = this;
    for (let at = start, to = length; at < end; at += WORD, to += WORD)
      words.setInt32(to, source.getInt32(at, true), true);
    this.length += end - start;
  }

  private digits(whole: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1, left = whole; at >= length; at--) {
      const rest = (left / 10) | 0;
      bytes[at] = ZERO + left - 10 * rest;
      left = rest;
    }
    this.length += count;
  }
}
