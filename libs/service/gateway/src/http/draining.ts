import type { FastifyInstance } from 'fastify';
import { setTimeout as sleep } from 'node:timers/promises';

const GRACE_MS = 5000;

/** On closing, gives requests in progress a moment to end, and then cuts every connection. */
export function drainOnClose(server: FastifyInstance): void {
  let inProgress = 0;
  server.addHook('onRequest', async (_, reply) => {
    inProgress++;
    reply.raw.once('close', () => inProgress--);
  });
  server.addHook('preClose', async () => {
    for (const end = Date.now() + GRACE_MS; inProgress > 0 && Date.now() < end;) await sleep(20);
    server.server.closeAllConnections();
  });
}
