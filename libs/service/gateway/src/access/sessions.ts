import { Injectable } from '@nestjs/common';
import { Database } from '@sparewise/platform-database';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { GatewayConfig } from '../gateway-config';
import { Cookie } from './cookies';
import { digestOf, newSecret } from './secrets';

/** Whose session it is. One that a token started holds only while that token does. */
export type Holder = { by: 'link' } | { by: 'oidc'; user: string } | { by: 'token'; digest: string };

@Injectable()
export class Sessions {
  private readonly cookie: Cookie;

  constructor(
    private readonly database: Database,
    private readonly config: GatewayConfig,
  ) {
    this.cookie = new Cookie('sparewise-session', config.secure);
  }

  /** Ends any session that the browser had. */
  async start(reply: FastifyReply, holder: Holder): Promise<void> {
    const secret = newSecret();
    const seconds = this.config.sessionSeconds;
    await this.forget(reply.request);
    await this.database.query('INSERT INTO sessions VALUES ($1, $2, now() + make_interval(secs => $3))', [
      digestOf(secret),
      holder,
      seconds,
    ]);
    this.cookie.set(reply, secret, seconds);
  }

  async holderOf(request: FastifyRequest): Promise<Holder | undefined> {
    const secret = this.cookie.read(request);
    if (!secret) return undefined;
    const sql = 'SELECT holder FROM sessions WHERE digest = $1 AND expires_at > now()';
    return (await this.database.query<{ holder: Holder }>(sql, [digestOf(secret)])).at(0)?.holder;
  }

  async end(reply: FastifyReply): Promise<void> {
    await this.forget(reply.request);
    this.cookie.clear(reply);
  }

  private async forget(request: FastifyRequest): Promise<void> {
    const secret = this.cookie.read(request);
    if (secret) await this.database.query('DELETE FROM sessions WHERE digest = $1', [digestOf(secret)]);
  }
}
