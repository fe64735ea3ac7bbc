import { Injectable } from '@nestjs/common';
import { InputError, messageOf } from '@sparewise/domain';
import { Log } from '@sparewise/platform-core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { GatewayConfig } from '../gateway-config';
import { type Answer, Answers, type Call } from '../http/answers';
import { RateLimits } from '../http/rate-limits';
import { bearerToken } from './callers';
import { Cookie } from './cookies';
import { Oidc } from './oidc';
import type { Checks } from './oidc-provider';
import { digestOf } from './secrets';
import { Sessions } from './sessions';
import { Tickets } from './tickets';

const LINK_SECONDS = 3600;
const PROVIDER_SECONDS = 600;

interface UnderWay {
  checks: Checks;
  next: string;
}

/** Where to send a browser that is not signed in after all. The web app words the cause. */
function failure(cause: 'expired' | 'refused' | 'unavailable'): string {
  return `/?signInError=${cause}`;
}

/** Only a path here, so that a link to us cannot forward to another site. */
function localPath(next: unknown): string {
  return typeof next === 'string' && /^\/(?![/\\])[!-~]{0,2000}$/.test(next) ? next : '/';
}

/** The three ways for a browser to get a session: a one-time link, the identity provider, or a token. */
@Injectable()
export class SignIn {
  private readonly underWay: Cookie;

  constructor(
    private readonly config: GatewayConfig,
    private readonly sessions: Sessions,
    private readonly tickets: Tickets,
    private readonly oidc: Oidc,
    private readonly limits: RateLimits,
    private readonly log: Log,
  ) {
    this.underWay = new Cookie('sparewise-sign-in', config.secure);
  }

  /** These are pages that a browser passes through, and so no part of the API. */
  mount(server: FastifyInstance): void {
    const step = (path: string, take: (request: FastifyRequest, reply: FastifyReply) => Promise<string>): unknown =>
      server.get(path, async (request, reply) => {
        await this.limits.countAnonymous(request);
        return reply.redirect(await take(request, reply), 303);
      });
    step('/auth/link', this.followLink.bind(this));
    if (!this.config.oidc) return;
    step('/auth/login', this.leaveForProvider.bind(this));
    step('/auth/callback', this.returnFromProvider.bind(this));
  }

  async issueLink(): Promise<string> {
    return `${this.config.publicUrl}/auth/link?code=${await this.tickets.issue('link', {}, LINK_SECONDS)}`;
  }

  @Answers('getSignInMethods')
  methods(): Answer<'getSignInMethods'> {
    return { oidcUrl: this.config.oidc && `${this.config.publicUrl}/auth/login` };
  }

  /** Neither a session nor a short-lived access token may buy itself more time. */
  @Answers('startSession')
  async startSession({ caller, request, reply }: Call<'startSession'>): Promise<undefined> {
    const token = bearerToken(request);
    if (!token || caller.kind === 'user') throw new InputError('Send the operator’s token or an API key.');
    await this.sessions.start(reply, { by: 'token', digest: digestOf(token).toString('hex') });
  }

  @Answers('endSession')
  async endSession({ reply }: Call<'endSession'>): Promise<undefined> {
    await this.sessions.end(reply);
  }

  @Answers('getMe')
  me({ caller: { name, kind, operator } }: Call<'getMe'>): Answer<'getMe'> {
    return { name, kind, operator };
  }

  private async followLink(request: FastifyRequest, reply: FastifyReply): Promise<string> {
    if (await this.tickets.redeem('link', (request.query as { code?: unknown }).code)) {
      await this.sessions.start(reply, { by: 'link' });
      return '/';
    }
    return (await this.sessions.holderOf(request)) ? '/' : failure('expired');
  }

  private async leaveForProvider(request: FastifyRequest, reply: FastifyReply): Promise<string> {
    const provider = await this.oidc.provider().catch(() => undefined);
    if (!provider) return failure('unavailable');
    const { url, checks } = await provider.beginSignIn();
    const underWay: UnderWay = { checks, next: localPath((request.query as { next?: unknown }).next) };
    this.underWay.set(reply, await this.tickets.issue('oidc', underWay, PROVIDER_SECONDS), PROVIDER_SECONDS);
    return url;
  }

  private async returnFromProvider(request: FastifyRequest, reply: FastifyReply): Promise<string> {
    const underWay = await this.tickets.redeem<UnderWay>('oidc', this.underWay.read(request));
    this.underWay.clear(reply);
    if (!underWay) return failure('expired');
    try {
      const provider = await this.oidc.provider();
      const user = await provider.finishSignIn(new URL(request.url, this.config.publicUrl).search, underWay.checks);
      await this.sessions.start(reply, { by: 'oidc', user });
      this.log.info('A user signed in', { user });
      return underWay.next;
    } catch (error) {
      // The error's cause may hold tokens, so only its words are logged.
      this.log.warn('A sign-in failed', { reason: messageOf(error), answer: (error as { error?: string }).error });
      return failure('refused');
    }
  }
}
