import { setImmediate } from 'node:timers/promises';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { BEGUN, type Order, type Reply, TAKEN, type Tasks } from './crew-orders';
import { workerPath } from './package-root';
import { restoredError } from './restored-error';
import { SharedMemoryWeights } from './shared-memory';

/** A thread takes about this long to start, so none is started until as much work is done, and as much is seen ahead. */
const WORTH_THREADS_MS = 100;
/** Results that wait to be taken are bounded, and so is their memory. */
const PIECES_AHEAD_PER_THREAD = 8;

/**
 * The calling thread and some workers, which share out the pieces of one job. It suits a caller that has nothing else to
 * do. A service, whose own thread must stay free, uses `Workers`. Large arrays in a job should be in shared memory.
 */
export class Crew<Own extends Tasks> {
  private readonly workers: Worker[] = [];
  private readonly memory = new SharedMemoryWeights();
  private workedMs = 0;
  private failure?: Error;
  /** What wakes each run that is under way. */
  private readonly runs = new Set<() => void>();

  /** `tasks` is the module `NAME.worker.ts`, and `threads` counts the caller's. */
  constructor(
    private readonly name: string,
    private readonly tasks: Own,
    readonly threads: number,
  ) {}

  get piecesAhead(): number {
    return PIECES_AHEAD_PER_THREAD * this.threads;
  }

  /** Starts the workers now. Otherwise they start once the work is seen to be worth it. */
  start(): void {
    while (this.workers.length < this.threads - 1) {
      // The caller's own flags, such as --input-type, may not suit a worker.
      const options = { workerData: workerPath(this.name), execArgv: [] };
      const worker = new Worker(workerPath('crew'), options).on('error', (error) => this.fail(error));
      this.workers.push(worker);
    }
    this.holdProcess();
  }

  /**
   * Yields the result of each piece, in order. A piece's error is thrown when its turn comes. No piece is begun until
   * the caller has done with the result `ahead` places before it.
   */
  async *each<Name extends keyof Own & string>(
    task: Name,
    job: Parameters<Own[Name]>[0],
    pieces: number,
    ahead = this.piecesAhead,
  ): AsyncGenerator<ReturnType<ReturnType<Own[Name]>>> {
    const progress = new Int32Array(new SharedArrayBuffer(8));
    const done = new Map<number, Reply>();
    const ports: MessagePort[] = [];
    let waiting: (() => void) | undefined;
    const wake = (): void => waiting?.();
    const enlist = (): void => {
      for (const worker of this.workers.slice(ports.length)) {
        const { port1, port2: replies } = new MessageChannel();
        ports.push(port1.on('message', (reply: Reply) => done.set(reply.piece, reply)).on('message', wake));
        worker.postMessage({ task, job, pieces, ahead, progress, replies } satisfies Order, [replies]);
      }
    };
    this.memory.weigh(job);
    this.runs.add(wake);
    this.holdProcess();
    try {
      enlist();
      const work = this.tasks[task](job as never);
      for (let taken = 0; taken < pieces;) {
        if (this.failure) throw this.failure;
        const reply = done.get(taken);
        const piece = Atomics.load(progress, BEGUN);
        if (reply) {
          done.delete(taken);
          if ('error' in reply) throw restoredError(reply.error);
          yield reply.result as never;
          Atomics.store(progress, TAKEN, ++taken);
          Atomics.notify(progress, TAKEN);
        } else if (piece < Math.min(pieces, taken + ahead)) {
          if (Atomics.compareExchange(progress, BEGUN, piece, piece + 1) !== piece) continue;
          done.set(piece, this.doPiece(work, piece, pieces));
          enlist();
          // Lets replies and signals be heard.
          await setImmediate();
        } else {
          await new Promise<void>((resolve) => (waiting = resolve));
        }
      }
    } finally {
      for (const place of [BEGUN, TAKEN]) Atomics.store(progress, place, pieces);
      Atomics.notify(progress, TAKEN);
      for (const port of ports) port.close();
      this.runs.delete(wake);
      this.holdProcess();
    }
  }

  /** The results of all pieces, in order. */
  async all<Name extends keyof Own & string>(
    task: Name,
    job: Parameters<Own[Name]>[0],
    pieces: number,
  ): Promise<ReturnType<ReturnType<Own[Name]>>[]> {
    const results = [];
    for await (const result of this.each(task, job, pieces, pieces)) results.push(result);
    return results;
  }

  /** Ends the workers, and fails whatever is under way or asked for later. */
  async close(): Promise<void> {
    this.fail(new Error('the threads have been closed'));
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private doPiece(work: (piece: number) => unknown, piece: number, pieces: number): Reply {
    const start = performance.now();
    let result;
    try {
      result = work(piece);
    } catch (error) {
      return { piece, error };
    }
    const spentMs = performance.now() - start;
    this.workedMs += spentMs;
    if (Math.min(this.workedMs, spentMs * (pieces - piece - 1)) > WORTH_THREADS_MS) this.start();
    return { piece, result };
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const wake of this.runs) wake();
  }

  /** Idle workers do not keep the process from ending. */
  private holdProcess(): void {
    for (const worker of this.workers) worker[this.runs.size > 0 ? 'ref' : 'unref']();
  }
}
