import { workerPath } from '@sparewise/platform-runtime';
import * as work from './forecast.worker';

type Jobs = Pick<typeof work, 'forecastSlice' | 'backtestMethod'>;

/** Starting threads costs about this long, so they are used only for work that is seen to take several times as long. */
const START_MS = 150;

/**
 * Runs `count` jobs and yields their results in order. It starts on this thread, and hands the rest to worker threads
 * where that will pay. Only a few jobs are made ahead of the results being taken, which bounds the memory in use.
 */
export async function* runJobs<Name extends keyof Jobs>(
  name: Name,
  count: number,
  jobAt: (index: number) => Parameters<Jobs[Name]>[0],
  threads: number,
): AsyncGenerator<ReturnType<Jobs[Name]>> {
  type Result = ReturnType<Jobs[Name]>;
  const start = process.cpuUsage();
  let next = 0;
  while (next < count) {
    // Processor time, since more threads do not help a machine that is merely busy.
    const spent = process.cpuUsage(start).user / 1000;
    if (threads > 1 && next > 0 && spent > 3 * START_MS && (spent / next) * (count - next) > 12 * START_MS) break;
    yield work[name](jobAt(next++) as never) as Result;
  }
  if (next === count) return;

  const { Piscina } = await import('piscina');
  const pool = new Piscina({ filename: workerPath('forecast'), name, minThreads: threads, maxThreads: threads });
  const running: Promise<Result>[] = [];
  try {
    while (next < count || running.length > 0) {
      while (next < count && running.length < 4 * threads) {
        const result = pool.run(jobAt(next++)) as Promise<Result>;
        // A failure is thrown when its turn comes.
        result.catch(() => undefined);
        running.push(result);
      }
      yield await (running.shift() as Promise<Result>);
    }
  } finally {
    await pool.destroy();
  }
}
