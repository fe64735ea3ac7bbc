import { Injectable } from '@nestjs/common';
import { messageOf, Refusal } from '@sparewise/domain';
import { bearsToken, Config, Identity, isOutage, Log, Telemetry } from '@sparewise/platform-core';
import {
  type CallContext,
  createServer,
  type Server,
  ServerCredentials,
  ServerError,
  type ServerMiddlewareCall,
  Status,
} from 'nice-grpc';
import { setTimeout as sleep } from 'node:timers/promises';
import { servedBy } from './serves';
import { MAX_DETAILS_LENGTH, MESSAGE_LIMITS, REFUSAL_STATUSES } from './statuses';
import { rpcSpanNames, traced } from './traced';

const GRACE_MS = 5000;

/** Serves every provider marked with `Serves`, to callers who show the service token. */
@Injectable()
export class RpcServer {
  private server?: Server;

  constructor(
    private readonly config: Config,
    private readonly identity: Identity,
    private readonly log: Log,
    private readonly telemetry: Telemetry,
  ) {}

  async start(providers: object[]): Promise<void> {
    const server = createServer(MESSAGE_LIMITS).use(this.guard.bind(this));
    for (const provider of providers) {
      const definition = servedBy(provider);
      if (definition) server.add(definition, provider as never);
    }
    const { grpcListen, grpcTls: tls } = this.config;
    const credentials =
      tls && ServerCredentials.createSsl(null, [{ cert_chain: tls.certificate, private_key: tls.key }]);
    const port = await server.listen(grpcListen, credentials);
    this.server = server;
    this.config.addresses[this.identity.service] ??= `127.0.0.1:${port}`;
  }

  async stop(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    await Promise.race([server?.shutdown(), sleep(GRACE_MS, undefined, { ref: false })]);
    server?.forceShutdown();
  }

  private async *guard<Request, Response>(
    call: ServerMiddlewareCall<Request, Response>,
    context: CallContext,
  ): AsyncGenerator<Awaited<Response>, Awaited<Response> | undefined, undefined> {
    if (!bearsToken(context.metadata.get('authorization'), this.config.serviceToken)) {
      throw new ServerError(Status.UNAUTHENTICATED, 'Send the service token as "authorization: Bearer TOKEN".');
    }
    const parent = context.metadata.get('traceparent');
    const span = this.telemetry.startSpan({ ...rpcSpanNames(call.method.path), kind: 'server', parent });
    try {
      return (yield* traced(span, call.next(call.request, context))) as Awaited<Response> | undefined;
    } catch (err) {
      const details = messageOf(err).slice(0, MAX_DETAILS_LENGTH);
      if (err instanceof Refusal) throw new ServerError(REFUSAL_STATUSES[err.kind], details);
      if (!context.signal.aborted) this.log.error('A call failed', { method: call.method.path, err });
      throw new ServerError(isOutage(err) ? Status.UNAVAILABLE : Status.INTERNAL, details);
    }
  }
}
