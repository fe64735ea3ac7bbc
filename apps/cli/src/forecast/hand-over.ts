/** A buffer is this much larger than its first text, so that it suits the later ones too. */
const SPARE_SHARE = 1 / 4;

/**
 * Hands the text of slice after slice to the thread that writes the file. Shared memory spares two copies on the way, and
 * using it again spares the fresh pages. A slice is begun only once the one `ahead` places before it has been written.
 */
export class HandOver {
  private readonly lent: { slice: number; buffer: SharedArrayBuffer }[] = [];

  constructor(private readonly ahead: number) {}

  copyOf(text: Uint8Array, slice: number): Uint8Array {
    const { lent } = this;
    const free = lent.length > 0 && lent[0].slice + this.ahead <= slice ? lent.shift()?.buffer : undefined;
    const fits = free !== undefined && free.byteLength >= text.length;
    const buffer = fits ? free : new SharedArrayBuffer(Math.ceil((1 + SPARE_SHARE) * text.length));
    lent.push({ slice, buffer });
    const copy = new Uint8Array(buffer, 0, text.length);
    copy.set(text);
    return copy;
  }
}
