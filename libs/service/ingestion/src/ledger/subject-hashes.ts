const FIRST_ROOM = 1024;

/** Tells whether two rows of a file may be about the same thing, in eight bytes a row. */
export class SubjectHashes {
  private hashes = new Float64Array(FIRST_ROOM);
  private count = 0;

  add(kind: string, subject: string): void {
    // Two rounds of FNV-1a with different primes. Of 53 bits, a million rows share one by chance once in 18,000 files.
    let [low, high] = [0x811c9dc5 | 0, 0x2545f491];
    const text = kind + subject;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      // NUL is not stored.
      if (code === 0) continue;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high ^ code, 0x5bd1e995);
    }
    if (this.count === this.hashes.length) {
      const held = this.hashes;
      (this.hashes = new Float64Array(2 * held.length)).set(held);
    }
    this.hashes[this.count++] = (high >>> 11) * 2 ** 32 + (low >>> 0);
  }

  mayRepeat(): boolean {
    const sorted = this.hashes.subarray(0, this.count).sort();
    return sorted.some((hash, at) => at > 0 && hash === sorted[at - 1]);
  }
}
