/** Room for the batches that are on their way through the steps of a few reviews. */
const MOST_BYTES = 32 * 2 ** 20;
/** The next step comes sooner. No copy outlasts its deleted review by more than this. */
const KEEP_MS = 20_000;

interface Copy {
  data: Uint8Array;
  state: { committed: boolean };
  expiry: NodeJS.Timeout;
}

/** Copies of the batches that this process last wrote or read. A committed batch never changes. */
export class RecentBatches {
  private readonly copies = new Map<string, Copy>();
  private bytes = 0;

  constructor(private readonly mostBytes = MOST_BYTES) {}

  find(key: string): Uint8Array | undefined {
    const copy = this.copies.get(key);
    return copy?.state.committed ? copy.data : undefined;
  }

  /** Nobody finds the copy until the function that this returns is called. That function does not hold on to the data. */
  stage(key: string, data: Uint8Array): () => void {
    this.drop(key);
    const state = { committed: false };
    this.copies.set(key, { data, state, expiry: setTimeout(() => this.drop(key), KEEP_MS).unref() });
    this.bytes += data.length;
    for (const oldest of this.copies.keys()) {
      if (this.bytes <= this.mostBytes) break;
      this.drop(oldest);
    }
    return () => void (state.committed = true);
  }

  /** Drops the copies whose keys start so. */
  forget(prefix: string): void {
    for (const key of this.copies.keys()) if (key.startsWith(prefix)) this.drop(key);
  }

  private drop(key: string): void {
    const copy = this.copies.get(key);
    if (!copy) return;
    clearTimeout(copy.expiry);
    this.copies.delete(key);
    this.bytes -= copy.data.length;
  }
}
