import { restoredError, workerPath } from '@sparewise/platform-runtime';
import { Piscina } from 'piscina';
import type { TransferListItem } from 'node:worker_threads';
import { currentSignal } from './scope';
import type * as WarmUp from './warm-up.worker';

export interface TaskOptions {
  /** Ends the thread, and so the task. By default it is the current signal. */
  signal?: AbortSignal;
  transferList?: TransferListItem[];
}

/** The exports of a worker file, each taking one argument, as calls that run in a thread. */
export type WorkerCalls<Module> = {
  [Name in keyof Module]: Module[Name] extends (task: infer Task) => infer Result
    ? (task: Task, options?: TaskOptions) => Promise<Awaited<Result>>
    : never;
};

/** An unpacked batch fits in this, so it dies young and the collector never has to move it. */
const resourceLimits = { maxYoungGenerationSizeMb: 192 };

/** A small review has no more than this many steps running at once. */
const WARM_THREADS = 2;

/** The process's threads for CPU work, which keeps heartbeats and requests going on the main one. */
export class Workers {
  private readonly pool: Piscina;

  constructor(threads: number) {
    this.pool = new Piscina({
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: 60_000,
      recordTiming: false,
      resourceLimits,
    });
  }

  /** Calls into `NAME.worker.ts`. Import that file as a type only, and give it as `Module`. */
  of<Module>(name: string): WorkerCalls<Module> {
    const filename = workerPath(name);
    const call = (exported: string) => (task: unknown, options?: TaskOptions) =>
      this.pool
        .run(task, { signal: currentSignal(), ...(options as object), filename, name: exported })
        .catch((error) => Promise.reject(restoredError(error)));
    return new Proxy({}, { get: (_, exported) => call(String(exported)) }) as WorkerCalls<Module>;
  }

  /** Starts a few threads and loads these workers in them, so that the first tasks need not wait for that. */
  async warmUp(names: string[]): Promise<void> {
    const threads = Math.min(this.pool.maxThreads, WARM_THREADS);
    const load = (): Promise<void> => this.of<typeof WarmUp>('warm-up').load(names.map(workerPath));
    await Promise.allSettled(Array.from({ length: threads }, load));
  }

  async close(): Promise<void> {
    await this.pool.destroy();
  }
}
