import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from './log';
import { under } from './scope';

/** Waits, or returns early once the signal is aborted. */
export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => undefined);
}

export interface Repeating {
  /** Resolves when the run in progress, if any, has ended. */
  stop(): Promise<void>;
}

/** Tidying waits this long, so that it holds up no start. */
export const TIDY_AFTER_MS = 3000;

/** Runs the work now, or `afterMs`, and then again after each pause. A failure is logged and does not end it. */
export function repeat(
  work: () => Promise<unknown>,
  { afterMs, everyMs, log, what }: { afterMs?: number; everyMs: number; log: Log; what: string },
): Repeating {
  const stopping = new AbortController();
  const loop = (async () => {
    if (afterMs) await pause(afterMs, stopping.signal);
    while (!stopping.signal.aborted) {
      await under(undefined, work).catch((err: unknown) => log.warn(`${what} failed`, { err }));
      await pause(everyMs, stopping.signal);
    }
  })();
  return {
    stop: () => {
      stopping.abort();
      return loop;
    },
  };
}
