import { packagePath } from '@sparewise/platform-runtime';
import { parse } from 'csv-parse/sync';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const DEMO = packagePath('examples', 'demo');

/** Starts the built command, as a user would. `ended` resolves with all that it printed. */
export function launch(args: string[], { env = {}, bin = packagePath('bin', 'sparewise'), ...options } = {}) {
  const child = spawn(process.execPath, [bin, ...args], {
    ...options,
    env: { ...process.env, DATABASE_URL: '', ...env },
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text));
  return { child, printed, ended: once(child, 'close').then(([status]) => ({ status, ...printed })) };
}

export const sparewise = (args: string[], options = {}) => launch(args, options).ended;

export async function succeed(args: string[], options = {}) {
  const result = await sparewise(args, options);
  expect(result).toMatchObject({ status: 0 });
  return result;
}

export const readCsv = (...path: string[]) => parse(readFileSync(join(...path)), { columns: true, bom: true });

/** A folder for the tests of one file. The function gives a path within it. */
export function useScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...path: string[]) => join(folder, ...path);
}

export function copyOfDemo(folder: string) {
  cpSync(DEMO, folder, { recursive: true });
  return folder;
}
