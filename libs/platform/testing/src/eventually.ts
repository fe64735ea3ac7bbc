import { setTimeout as sleep } from 'node:timers/promises';

/** Runs the check until it stops throwing. The limit only keeps a broken test from hanging. */
export async function eventually<Result>(check: () => Result | Promise<Result>, limitMs = 90_000): Promise<Result> {
  for (const giveUpAt = Date.now() + limitMs; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > giveUpAt) throw error;
    }
  }
}
