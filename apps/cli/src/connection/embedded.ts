import type { Entrance } from '@sparewise/service-gateway';
import { randomBytes } from 'node:crypto';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { setOptimiser } from './optimiser';
import { openStorage } from './storage';

export interface EmbeddedOptions {
  state?: string;
  /** host:port for the gateway. By default, any free port on loopback. */
  listen?: string;
  /** A review is to follow, so its threads may as well start at once. */
  forReview?: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs the whole product in this process for as long as the work takes, or until a signal or the database's death ends it. */
export async function withEmbedded<Result>(
  { state, listen = '127.0.0.1:0', forReview }: EmbeddedOptions,
  work: (entrance: Entrance, token: string) => Promise<Result>,
): Promise<Result> {
  const token = process.env.SPAREWISE_TOKEN || randomBytes(24).toString('hex');
  // The database starts while the services load, which takes about as long.
  const storage = openStorage(state);
  const running = Promise.all([storage, import('./all-services')]).then(([{ environment }, { startAllServices }]) =>
    startAllServices(
      {
        SPAREWISE_CONNECTION_KEY_FILE: state && resolve(state, 'connection.key'),
        ...process.env,
        ...environment,
        SPAREWISE_TOKEN: token,
        SPAREWISE_HTTP_LISTEN: listen,
      },
      forReview,
    ),
  );
  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    await running.then(({ host }) => host.stop()).catch(() => undefined);
    await storage.then((opened) => opened.close()).catch(() => undefined);
    setOptimiser('usual');
  };
  const interrupt = (signal: (typeof SIGNALS)[number]): void => {
    closing = (closing ?? close()).then(() => process.exit(128 + constants.signals[signal]));
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const { entrance, warm } = await running;
    void warm.then(() => closing ?? setOptimiser('sparing'));
    const failure = ((await storage).lost ?? new Promise<never>(() => undefined)).then((cause) => {
      throw new Error(cause);
    });
    return await Promise.race([work(entrance, token), failure]);
  } finally {
    await (closing ??= close());
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
