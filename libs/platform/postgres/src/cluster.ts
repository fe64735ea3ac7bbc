import { spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ChildProcess } from 'node:child_process';
import { type Account, openToOthers, serverAccount } from './account';
import { binariesFor } from './binaries';
import { isRunning } from './ownership';
import { unpackTemplate } from './template';

const SUPERUSER = 'sparewise';
/** Stretching protects passwords that can be guessed. This one is random, so it would only slow each connection. */
const ONE_ROUND = 'scram_iterations=1';

/** The longest path of a folder that leaves room for a socket's name, within the 103 bytes that every system allows. */
const LONGEST_SOCKET_FOLDER = 88;
/** Only the folder's owner can reach the socket in it, and that user can read the data anyway. */
const SOCKET_ONLY = { listen_addresses: '', unix_socket_directories: '.' };
const TRUST_THE_SOCKET = 'local all all trust\n';

function urlOf(password: string, port: number): string {
  return `postgres://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;
}

/** The URL of the server that another process runs on this folder, if one does. */
export function runningPostgres(folder: string): string | undefined {
  const status = statusOf(join(folder, 'postgres'));
  if (!status?.ready || !isRunning(status.pid, 'postgres')) return undefined;
  return urlOf(readFileSync(join(folder, 'postgres-password'), 'utf8'), status.port);
}

function statusOf(data: string): { pid: number; port: number; ready: boolean } | undefined {
  try {
    const lines = readFileSync(join(data, 'postmaster.pid'), 'utf8').split('\n');
    return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
  } catch {
    return undefined;
  }
}

/** A PostgreSQL data folder, and the means to run a server on it. */
export class Cluster {
  readonly data: string;
  private readonly account: Account | undefined = serverAccount();
  private readonly binaries: string;
  private readonly passwordFile: string;
  private onSocket = false;

  /** `scratch` is a folder that all users may enter, and that lasts as long as the server. */
  constructor(
    folder: string,
    private readonly scratch: string,
  ) {
    this.data = join(folder, 'postgres');
    this.passwordFile = join(folder, 'postgres-password');
    this.binaries = binariesFor(this.account, scratch);
  }

  get password(): string {
    return readFileSync(this.passwordFile, 'utf8');
  }

  urlAt(port: number): string {
    if (!this.onSocket) return urlOf(this.password, port);
    return `postgres://${SUPERUSER}@localhost:${port}/postgres?host=${encodeURIComponent(this.data)}`;
  }

  /** Makes the data folder if there is none. It gets its name last, so an interrupted attempt leaves no half of one. */
  create({ durable, template }: { durable: boolean; template?: string }): void {
    if (existsSync(this.data)) return;
    const draft = `${this.data}-new`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { mode: 0o700 });
    if (this.account) chownSync(draft, this.account.uid, this.account.gid);
    if (template && !durable && this.suits(template)) this.copyTemplate(template, draft);
    else this.initialise(draft, durable);
    renameSync(draft, this.data);
  }

  private initialise(draft: string, durable: boolean): void {
    writeFileSync(this.passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    const secret = join(this.scratch, 'password');
    writeFileSync(secret, this.password, { mode: 0o600 });
    if (this.account) chownSync(secret, this.account.uid, this.account.gid);
    const access = ['--username', SUPERUSER, '--pwfile', secret, '--auth', 'scram-sha-256', '--set', ONE_ROUND];
    const flags = [...access, '--encoding', 'UTF8', '--locale', 'C', ...(durable ? [] : ['--no-sync'])];
    const { status, stderr, error } = spawnSync(...this.command('initdb', draft, flags));
    if (status !== 0) throw new Error(`PostgreSQL could not create its data folder: ${error?.message ?? stderr}`);
  }

  private suits(template: string): boolean {
    const fitsASocket = process.platform !== 'win32' && Buffer.byteLength(this.data) <= LONGEST_SOCKET_FOLDER;
    return fitsASocket && existsSync(template);
  }

  private copyTemplate(template: string, draft: string): void {
    unpackTemplate(template, draft, this.account);
    writeFileSync(join(draft, 'pg_hba.conf'), TRUST_THE_SOCKET);
    this.onSocket = true;
  }

  start(settings: Record<string, string | number>): ChildProcess {
    const all = { ...settings, ...(this.onSocket && SOCKET_ONLY) };
    const flags = Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    return spawn(...this.command('postgres', this.data, flags));
  }

  /** What the server last wrote about itself. Undefined where none has run since a clean stop. */
  status(): ReturnType<typeof statusOf> {
    return statusOf(this.data);
  }

  /** Below a folder that is closed to the account, Linux still lets a process reach its own working folder. */
  private command(program: string, data: string, flags: string[]): [string, string[], SpawnOptions] {
    const path = this.account && !openToOthers(dirname(data)) ? '/proc/self/cwd' : data;
    const options: SpawnOptions = {
      ...this.account,
      cwd: data,
      env: { LC_ALL: 'C', TZ: 'UTC' },
      stdio: ['ignore', 'ignore', 'pipe'],
    };
    return [join(this.binaries, program), ['-D', path, ...flags], options];
  }
}
