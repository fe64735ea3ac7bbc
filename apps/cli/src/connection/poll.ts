import { setTimeout as sleep } from 'node:timers/promises';
import { type ApiClient, Unavailable } from './api-client';

/** The pause between questions is a share of the time so far, so that short work is not kept waiting. */
const PAUSE = { leastMs: 15, share: 0.02, mostMs: 500 };
const MAX_OUTAGE_MS = 120_000;

/** Asks until there is an answer. It rides out the restart of a service. */
export async function poll<Result>(ask: () => Promise<Result | undefined>): Promise<Result> {
  const startedAt = Date.now();
  const pauseMs = (): number => Math.min(PAUSE.mostMs, PAUSE.leastMs + PAUSE.share * (Date.now() - startedAt));
  for (let answeredAt = startedAt; ; await sleep(pauseMs())) {
    try {
      const result = await ask();
      if (result !== undefined) return result;
      answeredAt = Date.now();
    } catch (error) {
      if (!(error instanceof Unavailable) || Date.now() - answeredAt > MAX_OUTAGE_MS) throw error;
    }
  }
}

/** An answer that follows the data, once it has caught up with all of it. */
export function upToDate<Answer extends { updating: boolean }>(api: ApiClient, path: string): Promise<Answer> {
  return poll(async () => {
    const answer = await api.json<Answer>('GET', path);
    return answer.updating ? undefined : answer;
  });
}
