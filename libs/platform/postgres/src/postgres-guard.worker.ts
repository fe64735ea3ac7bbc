// A process of its own that runs PostgreSQL for its parent. When the channel to the parent closes, for whatever
// reason, SIGKILL included, it stops the server and removes what was temporary. So no server is ever orphaned.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster, SUPERUSER } from './cluster';
import type { GuardReply, PostgresOptions } from './embedded-postgres';
import { freePort } from './free-port';
import { claim, isRunning } from './ownership';

const SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  max_connections: 300,
  shared_buffers: '256MB',
  work_mem: '32MB',
  max_wal_size: '4GB',
  wal_level: 'minimal',
  max_wal_senders: 0,
  random_page_cost: 1.1,
  // Containers often have a tiny /dev/shm, on which parallel queries would fail.
  ...(process.platform === 'linux' && { dynamic_shared_memory_type: 'sysv' }),
};
const THROWAWAY = { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off' };

const options = JSON.parse(process.argv[2]) as PostgresOptions;
const durable = options.folder !== undefined;
const dismissed = Promise.race(['disconnect', 'SIGTERM', 'SIGINT'].map((event) => once(process, event)));
const scratch = mkdtempSync(join(tmpdir(), 'sparewise-postgres-'));
let release: (() => void) | undefined;
let server: ChildProcess | undefined;
let ended: Promise<unknown> | undefined;

function reply(message: GuardReply): void {
  if (process.connected) process.send?.(message, () => undefined);
}

async function stopOrphan(cluster: Cluster): Promise<void> {
  const pid = cluster.status()?.pid ?? 0;
  if (isRunning(pid, 'postgres')) process.kill(pid, 'SIGINT');
  while (isRunning(pid, 'postgres')) await sleep(50);
}

async function serve(cluster: Cluster): Promise<void> {
  const port = options.port ?? (await freePort());
  const started = (server = cluster.start({ ...SETTINGS, ...(!durable && THROWAWAY), ...options.settings, port }));
  let output = '';
  started.stderr?.on('data', (text: Buffer) => (output = (output + String(text)).slice(-2000)));
  ended = once(started, 'exit');
  for (let status = cluster.status(); status?.pid !== started.pid || !status?.ready; status = cluster.status()) {
    if (await Promise.race([ended, sleep(10)])) throw new Error(`PostgreSQL did not start: ${output}`);
  }
  reply({ url: `postgres://${SUPERUSER}:${cluster.password}@127.0.0.1:${port}/postgres`, pid: started.pid ?? 0 });
  await Promise.race([dismissed, ended]);
}

try {
  chmodSync(scratch, 0o755);
  const folder = options.folder ?? scratch;
  mkdirSync(folder, { recursive: true });
  release = await claim(folder, 'postgres-guard');
  if (release) {
    const cluster = new Cluster(folder, scratch);
    cluster.create({ durable });
    await stopOrphan(cluster);
    if (process.connected) await serve(cluster);
  } else {
    reply({ error: `${folder} is in use by another Sparewise. Stop that one, or reach it with --server.`, busy: true });
  }
} catch (error) {
  reply({ error: (error as Error).message, busy: false });
} finally {
  server?.kill(durable ? 'SIGINT' : 'SIGQUIT');
  await ended?.catch(() => undefined);
  release?.();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  if (process.connected) process.disconnect();
}
