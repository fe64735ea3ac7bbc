import { parseCookie, stringifySetCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** A cookie that no script reads. Over https its prefix keeps other hosts of the domain from setting it. */
export class Cookie {
  private readonly name: string;

  constructor(
    name: string,
    private readonly secure: boolean,
  ) {
    this.name = secure ? `__Host-${name}` : name;
  }

  read({ headers }: FastifyRequest): string | undefined {
    return parseCookie(headers.cookie ?? '')[this.name];
  }

  set(reply: FastifyReply, value: string, maxAge: number): void {
    const { name, secure } = this;
    reply.header(
      'set-cookie',
      stringifySetCookie({ name, value, maxAge, secure, path: '/', httpOnly: true, sameSite: 'lax' }),
    );
  }

  clear(reply: FastifyReply): void {
    this.set(reply, '', 0);
  }
}
