import type { ArgumentsHost, DynamicModule, NestApplicationOptions, ValueProvider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { InputError, messageOf } from '@sparewise/domain';
import { Config, Log, Telemetry } from '@sparewise/platform-core';
import { packagePath } from '@sparewise/platform-runtime';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { AddressInfo } from 'node:net';
import { SignIn } from '../access/sign-in';
import { GatewayConfig } from '../gateway-config';
import { drainOnClose } from './draining';
import { observeRequests } from './observing';
import { HttpRefusal, MAX_JSON_MB, noSuchRoute, sendProblem } from './problems';
import { Router } from './router';
import { securityHeaders } from './security-headers';
import { mountWebApp } from './web-app';

/** The Nest application, listening. */
export async function createApp(root: DynamicModule, options: NestApplicationOptions): Promise<NestFastifyApplication> {
  const adapter = createAdapter(new GatewayConfig(configIn(root)));
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, { ...options, bodyParser: false });
  const server: FastifyInstance = adapter.getInstance();
  const config = app.get(GatewayConfig);
  const headers = securityHeaders(config.secure);
  server.addHook('onRequest', async (_, reply) => void reply.headers(headers));
  drainOnClose(server);
  observeRequests(server, app.get(Telemetry));
  app.useGlobalFilters({
    catch: (_: unknown, host: ArgumentsHost) => answerUnrouted(host.switchToHttp().getResponse()),
  });
  await server.register(async (scope) => {
    scope.setErrorHandler((error, _, reply) => sendProblem(reply, error, app.get(Log)));
    parseBodies(scope);
    app.get(Router).mount(scope);
    app.get(SignIn).mount(scope);
    mountWebApp(scope, packagePath('dist', 'web'));
  });
  await listen(app, config);
  return app;
}

/** Fastify is set up before Nest can inject anything. */
function configIn({ providers = [] }: DynamicModule): Config {
  return (providers.find((provider) => 'provide' in provider && provider.provide === Config) as ValueProvider<Config>)
    .useValue;
}

function createAdapter(config: GatewayConfig): FastifyAdapter {
  return new FastifyAdapter({
    bodyLimit: MAX_JSON_MB * 2 ** 20,
    requestTimeout: 3600_000,
    routerOptions: { maxParamLength: 1000 },
    exposeHeadRoutes: false,
    return503OnClosing: false,
    forceCloseConnections: 'idle',
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) =>
      sendProblem(reply.headers(securityHeaders(config.secure)), error),
  });
}

function answerUnrouted(reply: FastifyReply): void {
  sendProblem(reply, noSuchRoute(reply.request));
}

/** A multipart body stays unread, for `Upload` to stream. */
function parseBodies(server: FastifyInstance): void {
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('multipart/form-data', (request, body, done) => done(null, body));
  server.addContentTypeParser('application/json', { parseAs: 'string' }, (_, text, done) => {
    try {
      done(null, text === '' ? undefined : JSON.parse(String(text).replace(/^\uFEFF/, '')));
    } catch (error) {
      done(new HttpRefusal(400, `The body is not JSON: ${messageOf(error)}`));
    }
  });
}

async function listen(app: NestFastifyApplication, { listen: address }: GatewayConfig): Promise<void> {
  try {
    await app.listen(address.port, address.host);
    address.port = (app.getHttpServer().address() as AddressInfo).port;
  } catch (error) {
    await app.close();
    if ((error as { code?: string }).code !== 'EADDRINUSE') throw error;
    throw new InputError(`Port ${address.port} on ${address.host} is in use. Choose another.`);
  }
}
