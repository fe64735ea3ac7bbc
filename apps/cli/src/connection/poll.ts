import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from './api-client';

const POLL_MS = 100;
const MAX_OUTAGE_MS = 120_000;

/** Asks until there is an answer. It rides out the restart of a service. */
export async function poll<Result>(ask: () => Promise<Result | undefined>): Promise<Result> {
  for (let answeredAt = Date.now(); ; await sleep(POLL_MS)) {
    try {
      const result = await ask();
      if (result !== undefined) return result;
      answeredAt = Date.now();
    } catch (error) {
      if (!(error instanceof Unavailable) || Date.now() - answeredAt > MAX_OUTAGE_MS) throw error;
    }
  }
}
