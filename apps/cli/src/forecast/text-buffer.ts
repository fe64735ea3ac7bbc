const [ZERO, POINT] = [0x30, 0x2e];
/** Numbers in this range are written with nine decimals, and others with twelve digits. */
const PLAIN = { least: 0.01, below: 1e5, scale: 1e9 };
/** No number is written longer. */
export const MOST_NUMBER_BYTES = 32;

/** Text that is put together as bytes, since making a string of each cell takes longer than forecasting it. */
export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(0);

  /** Makes room for this many more bytes, which the other methods count on. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  append(source: Uint8Array, start: number, end: number): void {
    const { bytes } = this;
    let to = this.length;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.length = to;
  }

  /** Appends a stretch of what has been written. */
  repeat(start: number, end: number): void {
    this.append(this.bytes, start, end);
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
