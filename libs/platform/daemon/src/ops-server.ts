import { InputError, messageOf } from '@sparewise/domain';
import { bearsToken, type Log } from '@sparewise/platform-core';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface OpsOptions {
  listen: string;
  /** Without one, nobody gets the metrics. */
  metricsToken?: string;
  isReady(): Promise<boolean>;
  metrics(): Promise<string>;
  log: Log;
}

/** Answers probes and Prometheus for as long as the process lives. A probe gets a status and nothing else. */
export async function startOpsServer(options: OpsOptions): Promise<void> {
  const { listen, log } = options;
  const server = createServer((request, response) => {
    answer(request, response, options).catch((err: unknown) => {
      log.error('A probe or scrape failed', { err });
      response.writeHead(500).end();
    });
  });
  const colon = listen.lastIndexOf(':');
  try {
    const host = listen.slice(0, colon).replace(/^\[|]$/g, '');
    await once(server.listen(Number(listen.slice(colon + 1)), host), 'listening');
  } catch (error) {
    throw new InputError(`Bad configuration. SPAREWISE_OPS_LISTEN: ${messageOf(error)}`);
  }
  log.info('Answering probes', { port: (server.address() as AddressInfo).port });
}

async function answer(request: IncomingMessage, response: ServerResponse, options: OpsOptions): Promise<unknown> {
  const path = request.url?.split('?')[0];
  if (path === '/livez') return response.end();
  if (path === '/readyz') return response.writeHead((await options.isReady()) ? 200 : 503).end();
  if (path !== '/metrics') return response.writeHead(404).end();
  if (!options.metricsToken || !bearsToken(request.headers.authorization, options.metricsToken))
    return response.writeHead(401, { 'www-authenticate': 'Bearer' }).end();
  const text = await options.metrics();
  return response.writeHead(200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(text);
}
