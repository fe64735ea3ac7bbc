import type { ServiceName } from '@sparewise/contracts';
import { packagePath } from '@sparewise/platform-runtime';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** One replica of a service, as a child process. */
export class ServiceProcess {
  private child?: ChildProcess;

  constructor(
    readonly service: ServiceName,
    readonly environment: NodeJS.ProcessEnv,
    private readonly onLog: (line: string) => void,
  ) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Resolves when it is ready. It may be called again after `stop`. */
  start(): Promise<void> {
    const entry = packagePath('dist', 'apps', `${this.service}.js`);
    const child = (this.child = spawn(process.execPath, [entry], {
      env: this.environment,
      stdio: ['ignore', 'ignore', 'pipe'],
    }));
    const killOnExit = (): boolean => child.kill('SIGKILL');
    process.setMaxListeners(0).once('exit', killOnExit);
    return new Promise((resolve, reject) => {
      let last = '';
      createInterface(child.stderr).on('line', (line) => {
        this.onLog((last = line));
        if (line.includes('"msg":"Ready"')) resolve();
      });
      child.once('close', () => {
        process.off('exit', killOnExit);
        reject(new Error(`The ${this.service} service ended: ${last}`));
      });
    });
  }

  async stop(signal: 'SIGTERM' | 'SIGKILL' = 'SIGTERM'): Promise<void> {
    if (this.child?.kill(signal)) await once(this.child, 'close');
  }
}
