import { InputError } from '@sparewise/domain';
import type { Command } from 'commander';
import { spawn } from 'node:child_process';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { withEmbedded } from '../connection/embedded';
import { checkWritable } from '../folders';
import { numberArgument } from '../review/review-options';

interface ServeOptions {
  state: string;
  port: number;
  host: string;
  open: boolean;
  json?: boolean;
}

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };

export function define(command: Command): void {
  command
    .option('--state <dir>', 'where the workspaces are kept', join(homedir(), '.sparewise'))
    .option('--port <number>', 'the port to listen on; 0 for any free one', numberArgument, 8080)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--no-open', 'print the sign-in link without opening a browser')
    .action(serve);
}

async function serve({ state, port, host, open, json }: ServeOptions): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new InputError('--port must be a whole number from 0 to 65535.');
  checkWritable('--state', state);
  await withEmbedded({ state, listen: `${host}:${port}` }, async (entrance) => {
    const link = await entrance.signInLink();
    const keptIn = process.env.DATABASE_URL ? 'the database at DATABASE_URL' : resolve(state);
    if (json) console.log(JSON.stringify({ url: entrance.url, sign_in_url: link, state: keptIn }));
    else
      console.log(
        `Sparewise is at ${entrance.url}, and keeps its data in ${keptIn}.\nSign in with this link, which works once:\n\n  ${link}\n\nCtrl-C stops it.`,
      );
    if (open && process.stdout.isTTY) openBrowser(link);
    await new Promise(() => undefined);
  });
}

/** Where there is no browser, the printed link is all that is needed. */
function openBrowser(link: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [link], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
