import type { Telemetry } from '@sparewise/platform-core';
import type { FastifyInstance } from 'fastify';

/** Gives each request a span and times it. Both go by the route's pattern, which names no workspace or part. */
export function observeRequests(server: FastifyInstance, telemetry: Telemetry): void {
  server.addHook('onRequest', ({ method, routeOptions, headers }, reply, done) => {
    const route = routeOptions.url ?? 'none';
    const startedAt = performance.now();
    const span = telemetry.startSpan({
      name: `${method} ${route}`,
      kind: 'server',
      parent: headers.traceparent?.toString(),
      attributes: { 'http.request.method': method, 'http.route': route },
    });
    reply.raw.once('close', () => {
      const status = reply.statusCode;
      span.end({ error: status >= 500 && `HTTP ${status}`, attributes: { 'http.response.status_code': status } });
      telemetry.observe('request', (performance.now() - startedAt) / 1000, { method, route, status });
    });
    span.run(done);
  });
}
