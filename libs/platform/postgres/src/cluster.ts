import { spawn, type SpawnOptions, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ChildProcess } from 'node:child_process';
import { type Account, openToOthers, serverAccount } from './account';
import { binariesFor } from './binaries';
import { isRunning } from './ownership';
import { templateFile, unpackTemplate } from './template';

const SUPERUSER = 'sparewise';
/** Stretching protects passwords that can be guessed. This one is random, so it would only slow each connection. */
const ONE_ROUND = 'scram_iterations=1';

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
    return urlOf(this.password, port);
  }

  /** Makes the data folder if there is none. It gets its name last, so an interrupted attempt leaves no half of one. */
  create({ durable, fromTemplate }: { durable: boolean; fromTemplate?: boolean }): void {
    if (existsSync(this.data)) return;
    const draft = `${this.data}-new`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { mode: 0o700 });
    if (this.account) chownSync(draft, this.account.uid, this.account.gid);
    writeFileSync(this.passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    if (fromTemplate && !durable && existsSync(templateFile())) this.copyTemplate(draft);
    else this.initialise(draft, durable);
    renameSync(draft, this.data);
  }

  private initialise(draft: string, durable: boolean): void {
    const secret = join(this.scratch, 'password');
    writeFileSync(secret, this.password, { mode: 0o600 });
    if (this.account) chownSync(secret, this.account.uid, this.account.gid);
    const access = ['--username', SUPERUSER, '--pwfile', secret, '--auth', 'scram-sha-256', '--set', ONE_ROUND];
    this.prepare('initdb', draft, [
      ...access,
      '--encoding',
      'UTF8',
      '--locale',
      'C',
      ...(durable ? [] : ['--no-sync']),
    ]);
  }

  /** The template's password is replaced before the server listens. */
  private copyTemplate(draft: string): void {
    unpackTemplate(templateFile(), draft, this.account);
    const flags = ['-F', '-c', 'exit_on_error=on', '-c', 'shared_buffers=1MB', 'postgres'];
    this.prepare('postgres', draft, flags, `ALTER ROLE ${SUPERUSER} PASSWORD '${this.password}'\n`);
  }

  /** With `statements`, the program is the server in single-user mode. */
  private prepare(program: string, draft: string, flags: string[], statements?: string): void {
    const [file, args, options] = this.command(program, draft, flags);
    const { status, stderr, error } = statements
      ? spawnSync(file, ['--single', ...args], { ...options, stdio: 'pipe', input: statements })
      : spawnSync(file, args, options);
    if (status !== 0) throw new Error(`PostgreSQL could not create its data folder: ${error?.message ?? stderr}`);
  }

  start(settings: Record<string, string | number>): ChildProcess {
    const flags = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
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
