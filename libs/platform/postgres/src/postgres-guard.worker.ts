// A process of its own that runs PostgreSQL for its parent. When the channel to the parent closes, for whatever
// reason, SIGKILL included, it stops the server and removes what was temporary. So no server is ever orphaned.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from './cluster';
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
  // On a full disk the server would crash and recover for ever, in silence. It ends instead, and `serve` decides.
  restart_after_crash: 'off',
  // Containers often have a tiny /dev/shm, on which parallel queries would fail.
  ...(process.platform === 'linux' && { dynamic_shared_memory_type: 'sysv' }),
};
const THROWAWAY = { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off' };
const MOST_DEATHS = 3;
const DEATHS_WITHIN_MS = 60_000;
const RELAUNCH_MS = 60_000;

const options = JSON.parse(process.argv[2]) as PostgresOptions;
const durable = options.folder !== undefined;
let isDismissed = false;
const dismissed = Promise.race(['disconnect', 'SIGTERM', 'SIGINT'].map((event) => once(process, event))).then(
  () => (isDismissed = true),
);
const scratch = mkdtempSync(join(tmpdir(), 'sparewise-postgres-'));
let release: (() => void) | undefined;
let server: ChildProcess | undefined;
let output = '';
let ended: Promise<unknown> | undefined;

function reply(message: GuardReply): void {
  if (process.connected) process.send?.(message, () => undefined);
}

async function stopOrphan(cluster: Cluster): Promise<void> {
  const pid = cluster.status()?.pid ?? 0;
  if (isRunning(pid, 'postgres')) process.kill(pid, 'SIGINT');
  while (isRunning(pid, 'postgres')) await sleep(50);
}

/** Resolves when the server takes connections. */
async function launch(cluster: Cluster, port: number): Promise<void> {
  const started = (server = cluster.start({ ...SETTINGS, ...(!durable && THROWAWAY), ...options.settings, port }));
  output = '';
  started.stderr?.on('data', (text: Buffer) => (output = (output + String(text)).slice(-4000)));
  ended = once(started, 'exit');
  for (let status = cluster.status(); status?.pid !== started.pid || !status?.ready; status = cluster.status()) {
    if (await Promise.race([ended, sleep(4)])) throw new Error(`PostgreSQL did not start: ${lastWords()}`);
  }
}

/** Other lines may quote statements, and so users' data. */
function lastWords(): string {
  const grave = output
    .split('\n')
    .filter((line) => /PANIC:|FATAL:(?! +the database system is)|No space left/.test(line));
  return (
    [...new Set(grave.map((line) => line.replace(/^.*?(?=PANIC|FATAL|ERROR|LOG)/, '')))].slice(0, 3).join(' ') ||
    output.slice(-300)
  );
}

/** A server that ends is started again on its port, unless it keeps ending. One that keeps nothing has lost its data. */
async function serve(cluster: Cluster): Promise<void> {
  const port = options.port ?? (await freePort());
  await launch(cluster, port);
  reply({ url: cluster.urlAt(port), pid: server?.pid ?? 0 });
  for (let deaths: number[] = []; ;) {
    await Promise.race([dismissed, ended]);
    if (isDismissed) return;
    const cause =
      `PostgreSQL ended with ${server?.signalCode ?? `status ${server?.exitCode}`}. ${server?.signalCode ? '' : lastWords()}`.trim();
    deaths = [...deaths.filter((at) => at > Date.now() - DEATHS_WITHIN_MS), Date.now()];
    if (!durable || deaths.length > MOST_DEATHS) throw new Error(cause);
    await relaunch(cluster, port, cause);
    reply({ restarted: cause, pid: server?.pid ?? 0 });
  }
}

/** The sessions of a killed server hold its memory until they notice, and until then no other may start. */
async function relaunch(cluster: Cluster, port: number, cause: string): Promise<void> {
  for (const giveUpAt = Date.now() + RELAUNCH_MS; !isDismissed; await sleep(200)) {
    try {
      return await launch(cluster, port);
    } catch (error) {
      const lingering = /still in use|already in use/.test(output);
      if (!lingering || Date.now() > giveUpAt)
        throw new Error(`${cause} ${(error as Error).message}`, { cause: error });
    }
  }
}

async function guard(): Promise<void> {
  try {
    chmodSync(scratch, 0o755);
    const folder = options.folder ?? scratch;
    mkdirSync(folder, { recursive: true });
    release = await claim(folder, 'postgres-guard');
    if (release) {
      const cluster = new Cluster(folder, scratch);
      cluster.create({ durable, template: options.template });
      await stopOrphan(cluster);
      if (process.connected) await serve(cluster);
    } else {
      reply({
        error: `${folder} is in use by another Sparewise. Stop that one, or reach it with --server.`,
        busy: true,
      });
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
}

void guard();
