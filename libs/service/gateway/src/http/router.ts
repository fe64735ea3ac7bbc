import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { type Operation, REST_API, type RestRoute } from '@sparewise/contracts';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Readable } from 'node:stream';
import { GatewayConfig } from '../gateway-config';
import { type Answerer, answerersOf } from './answers';
import { type Download, sendDownload } from './download';
import { type Admission, Guard } from './guard';
import { Idempotency, idempotencyKeyOf } from './idempotency';
import { HttpRefusal } from './problems';
import { Upload } from './upload';
import { parsePart, withoutBlanks } from './validation';

/** Serves every route of the contract: guard, then validation, then the method that `Answers` it. */
@Injectable()
export class Router {
  private readonly admissions = new WeakMap<FastifyRequest, Admission>();

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly guard: Guard,
    private readonly idempotency: Idempotency,
    private readonly config: GatewayConfig,
  ) {}

  mount(server: FastifyInstance): void {
    const providers = this.discovery.getProviders().map(({ instance }) => Object(instance) as object);
    const answerers = new Map(providers.flatMap(answerersOf));
    for (const [operation, route] of Object.values(REST_API).flatMap((group) => Object.entries<RestRoute>(group))) {
      const answer = answerers.get(operation as Operation);
      if (!answer) throw new Error(`Nothing answers ${route.at}.`);
      const [method, path] = route.at.split(' ');
      server.route({
        method,
        url: path.replace(/\{(\w+)}/g, ':$1'),
        // Before the body is read, so that a stranger cannot make the gateway parse anything.
        onRequest: async (request) => void this.admissions.set(request, await this.guard.admit(route, request)),
        handler: (request, reply) => this.serve(route, answer, request, reply),
      });
    }
  }

  private async serve(
    route: RestRoute,
    answer: Answerer,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const admission = this.admissions.get(request) as Admission;
    const { workspace } = request.params as { workspace?: string };
    const params = { workspace, ...(route.params && parsePart('path', route.params, request.params)) };
    const query = route.query && parsePart('query', route.query, withoutBlanks(request.query));
    const idempotencyKey = idempotencyKeyOf(route, request);
    if (route.body && request.body instanceof Readable)
      throw new HttpRefusal(415, 'Send the body as application/json.');
    const upload = route.upload && new Upload(request.raw, this.config.maxUploadMb);
    const body = upload ?? (route.body && parsePart('body', route.body, request.body ?? {}));
    const closed = new AbortController();
    reply.raw.once('close', () => closed.abort());
    const call = { ...admission, actor: admission.caller.name, params, query, body, idempotencyKey, request, reply };
    const work = (): Promise<unknown> => answer({ ...call, signal: closed.signal });

    if (route.download) return sendDownload(reply, (await work()) as Download);
    const result = await this.idempotency.once(route, call, work).finally(() => upload?.discardRest());
    return route.response ? reply.code(route.status ?? 200).send(result) : reply.code(204).send();
  }
}
