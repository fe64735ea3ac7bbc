import { Refusal } from '@sparewise/domain';
import { workerPath } from '@sparewise/platform-runtime';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

export interface PostgresOptions {
  /** Where the data lasts. Without it the server keeps nothing, and skips the work of making writes durable. */
  folder?: string;
  port?: number;
  /** Further server settings. */
  settings?: Record<string, string | number>;
}

export type GuardReply = { url: string; pid: number } | { error: string; busy: boolean };

export interface EmbeddedPostgres {
  url: string;
  /** The server's process. */
  pid: number;
  stop(): Promise<void>;
}

/** Starts PostgreSQL on loopback with a random password. It ends with this process, however that ends. */
export async function startPostgres(options: PostgresOptions = {}): Promise<EmbeddedPostgres> {
  const request = JSON.stringify({ ...options, folder: options.folder && resolve(options.folder) });
  const guard = fork(workerPath('postgres-guard'), [request], {
    detached: true,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const ended = once(guard, 'exit');
  const lost = ended.then((): [GuardReply] => [{ error: 'PostgreSQL ended as it started.', busy: false }]);
  const [reply] = (await Promise.race([once(guard, 'message'), lost])) as [GuardReply];
  if ('error' in reply) throw reply.busy ? new Refusal('conflict', reply.error) : new Error(reply.error);
  return {
    ...reply,
    stop: async () => {
      if (guard.connected) guard.disconnect();
      await ended;
    },
  };
}
