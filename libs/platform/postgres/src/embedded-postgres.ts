import { Refusal } from '@sparewise/domain';
import { packagePath, workerPath } from '@sparewise/platform-runtime';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { installedBuild } from './binaries';

export interface PostgresOptions {
  /** Where the data lasts. Without it the server keeps nothing, and skips the work of making writes durable. */
  folder?: string;
  /** Without a folder, start from this file if it is there. The server then has one database, and a socket for a port. */
  template?: string;
  port?: number;
  /** Further server settings. */
  settings?: Record<string, string | number>;
  /** Told why a server with a folder ended, once it is running again. */
  onRestart?(cause: string): void;
}

type FirstReply = { url: string; pid: number } | { error: string; busy: boolean };
export type GuardReply = FirstReply | { restarted: string; pid: number };

export interface EmbeddedPostgres {
  url: string;
  /** The server's process. */
  pid: number;
  /** Resolves, with the cause, if the server ends for good before `stop`. */
  lost: Promise<string>;
  stop(): Promise<void>;
}

/** Where the build keeps its template. A data folder suits only the build of PostgreSQL that made it. */
export function templateFile(): string {
  return packagePath('dist', 'postgres', installedBuild());
}

/** Starts PostgreSQL on loopback with a random password, or on a private socket. It ends with this process, however that ends. */
export async function startPostgres(options: PostgresOptions = {}): Promise<EmbeddedPostgres> {
  const request = JSON.stringify({ ...options, folder: options.folder && resolve(options.folder) });
  const guard = fork(workerPath('postgres-guard'), [request], {
    detached: true,
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const ended = once(guard, 'exit');
  const silent = ended.then((): [FirstReply] => [{ error: 'PostgreSQL ended as it started.', busy: false }]);
  const [reply] = (await Promise.race([once(guard, 'message'), silent])) as [FirstReply];
  if ('error' in reply) throw reply.busy ? new Refusal('conflict', reply.error) : new Error(reply.error);
  let stopping = false;
  let cause = 'The process that watches over PostgreSQL ended.';
  const postgres: EmbeddedPostgres = {
    ...reply,
    lost: new Promise((resolve) => void ended.then(() => stopping || resolve(cause))),
    stop: async () => {
      stopping = true;
      if (guard.connected) guard.disconnect();
      await ended;
    },
  };
  guard.on('message', (news: GuardReply) => {
    if ('error' in news) cause = news.error;
    if (!('restarted' in news)) return;
    postgres.pid = news.pid;
    options.onRestart?.(news.restarted);
  });
  return postgres;
}
