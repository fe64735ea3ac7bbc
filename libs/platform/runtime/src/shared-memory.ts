/** A thread keeps about this much of old jobs at most. */
const BYTES_BETWEEN_COLLECTIONS = 256 * 2 ** 20;
/** V8 collects once its ordinary buffers have grown by 64 MB. */
const WEIGHT_BYTES = 65 * 2 ** 20;

/**
 * V8 does not count shared memory when it decides to collect garbage, so a thread that is handed job after job would keep
 * them all. This counts it, and now and then makes an ordinary buffer large enough to start a collection. Its pages are
 * never touched, and cost nothing. A small weight for each job would start one for each, at the cost of a busy core.
 */
export class SharedMemoryWeights {
  private readonly counted = new WeakSet<SharedArrayBuffer>();
  private unweighedBytes = 0;
  /** The last weight is kept, or a quick collection of young objects would take it away again. */
  private readonly weights: ArrayBuffer[] = [];

  /** Finds the shared arrays in plain data. */
  weigh(data: unknown): void {
    if (typeof data !== 'object' || data === null) return;
    if (!ArrayBuffer.isView(data)) return Object.values(data).forEach((part) => this.weigh(part));
    const { buffer } = data;
    if (!(buffer instanceof SharedArrayBuffer) || this.counted.has(buffer)) return;
    this.counted.add(buffer);
    this.unweighedBytes += buffer.byteLength;
    if (this.unweighedBytes < BYTES_BETWEEN_COLLECTIONS) return;
    this.unweighedBytes = 0;
    this.weights[0] = new ArrayBuffer(WEIGHT_BYTES);
  }
}
