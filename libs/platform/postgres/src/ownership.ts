import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Whether the process lives and is the program that we take it for: after a reboot, ids are used again. */
export function isRunning(pid: number, program: string): boolean {
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
    if (process.platform === 'win32') return true;
    if (process.platform === 'linux') return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(program);
    return spawnSync('ps', ['-o', 'command=', '-p', String(pid)]).stdout.includes(program);
  } catch {
    return false;
  }
}

/**
 * Takes the folder for this process, and returns the way to give it up, or undefined if another holds it.
 * It waits a little, since the last owner may be on its way out.
 */
export async function claim(folder: string, program: string): Promise<(() => void) | undefined> {
  const file = join(folder, 'owner.pid');
  for (let attempt = 0; attempt < 50; attempt++) {
    try {
      writeFileSync(file, String(process.pid), { flag: 'wx' });
      return () => rmSync(file, { force: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    await sleep(100);
    const owner = Number(readFileSync(file, { encoding: 'utf8', flag: 'a+' }));
    if (owner === process.pid || !isRunning(owner, program)) rmSync(file, { force: true });
  }
  return undefined;
}
