import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HttpRefusal, noSuchRoute } from './problems';
import { pagePolicy } from './security-headers';

/** Serves the built app. A path that is no file is one of the app's own screens, and gets index.html. */
export function mountWebApp(server: FastifyInstance, folder: string): void {
  server.route({ method: ['GET', 'HEAD'], url: '/*', handler: (request, reply) => serve(folder, request, reply) });
}

async function serve(root: string, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const [path] = request.url.split('?');
  if (/^\/(v1|auth)(\/|$)/.test(path)) throw noSuchRoute(request);
  if (path === '/' || path === '/index.html') return sendPage(root, reply);
  const { default: send } = await import('@fastify/send');
  const hashed = path.startsWith('/assets/');
  const file = await send(request.raw, path, { root, index: false, immutable: hashed, maxAge: hashed ? '1y' : 0 });
  if (file.type === 'file') return reply.code(file.statusCode).headers(file.headers).send(file.stream);
  if (hashed) throw new HttpRefusal(404, 'There is no such file. Reload the page.');
  return sendPage(root, reply);
}

async function sendPage(root: string, reply: FastifyReply): Promise<FastifyReply> {
  const page = await readFile(join(root, 'index.html'), 'utf8').catch(() => {
    throw new HttpRefusal(404, 'The web app is not built. Run "npm run build".');
  });
  const nonce = randomBytes(16).toString('base64');
  return reply
    .type('text/html; charset=utf-8')
    .header('content-security-policy', pagePolicy(nonce))
    .send(page.replaceAll('__CSP_NONCE__', nonce));
}
