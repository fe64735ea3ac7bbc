import { InputError, Refusal } from '@sparewise/domain';
import { type Command, Option } from 'commander';
import { ApiClient } from './api-client';

export interface ConnectionOptions {
  state?: string;
  server?: string;
  workspace: string;
  /** See `EmbeddedOptions`. */
  forReview?: boolean;
}

export function addConnectionOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--state <dir>', 'keep imports, policies and their history in this folder').conflicts('server'),
    )
    .option('--server <url>', 'use a running gateway, with the token in SPAREWISE_TOKEN')
    .option('--workspace <name>', 'the workspace, with --state or --server', 'default');
}

/** Whether anything outlasts the command. */
export function keepsState({ state, server }: ConnectionOptions): boolean {
  return (state ?? server) !== undefined;
}

/** Does the work against the gateway that the options name, or against one embedded in this process. */
export async function withApi<Result>(
  { state, server, workspace, forReview }: ConnectionOptions,
  work: (api: ApiClient) => Promise<Result>,
): Promise<Result> {
  if (server === undefined) {
    const { withEmbedded } = await import('./embedded');
    return withEmbedded({ state, forReview }, ({ url }, token) => work(new ApiClient(url, token, workspace)));
  }
  if (!/^https?:\/\//.test(server) || !URL.canParse(server))
    throw new InputError('--server must be a URL such as http://127.0.0.1:8080.');
  const token = process.env.SPAREWISE_TOKEN;
  if (!token)
    throw new InputError('--server needs a token. Set SPAREWISE_TOKEN to the gateway’s token or to an API key.');
  return work(new ApiClient(server, token, workspace));
}

/** Creates the workspace on first use. Asking first lets a key that may not create one work in its own. */
export async function ensureWorkspace(api: ApiClient): Promise<void> {
  await api.json('GET', '').catch((error: unknown) => {
    if (error instanceof Refusal && error.kind === 'not-found') return api.json('PUT', '', {});
    throw error;
  });
}
