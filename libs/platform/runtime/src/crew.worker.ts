import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import { BEGUN, type Order, type Reply, TAKEN, type Tasks } from './crew-orders';
import { SharedMemoryWeights } from './shared-memory';

const tasks = createRequire(import.meta.url)(workerData as string) as Tasks;
const memory = new SharedMemoryWeights();

function carryOut({ task, job, pieces, ahead, progress, replies }: Order): void {
  memory.weigh(job);
  let work: ((piece: number) => unknown) | undefined;
  for (let piece; (piece = Atomics.add(progress, BEGUN, 1)) < pieces;) {
    for (let taken; piece >= (taken = Atomics.load(progress, TAKEN)) + ahead;) Atomics.wait(progress, TAKEN, taken);
    try {
      work ??= tasks[task](job as never);
      replies.postMessage({ piece, result: work(piece) } satisfies Reply);
    } catch (error) {
      replies.postMessage({ piece, error } satisfies Reply);
    }
  }
}

parentPort?.on('message', carryOut);
