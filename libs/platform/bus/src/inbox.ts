import { Injectable } from '@nestjs/common';
import { MessagesExpired, type ServiceName } from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import {
  backoffMs,
  Config,
  Identity,
  isOutage,
  Log,
  pause,
  repeat,
  Telemetry,
  TIDY_AFTER_MS,
  under,
} from '@sparewise/platform-core';
import { setMaxListeners } from 'node:events';
import { AppliedOnce } from './applied-once';
import { DeadLetters } from './dead-letters';
import type { Handler } from './delivery';
import { Outbox } from './outbox';
import { payloadOf } from './payload';
import { StoppedReviews } from './stopped-reviews';
import { type Gap, type Message, TOMBSTONE, Transport } from './transport';

const MAX_FAILURES = 4;
/** How long a database or another service may be away before a message is given up. */
const MAX_OUTAGE_MS = 15 * 60_000;

/** The consumer group in which a service's replicas read a topic. */
export function groupOf(topic: string, service: ServiceName): string {
  return `${topic}.${service}`;
}

/** Hands each delivered message to its handlers until it is applied. One that keeps failing becomes a dead letter. */
@Injectable()
export class Inbox {
  private readonly stopping = new AbortController();
  private readonly applying = new Set<Promise<void>>();
  private readonly endings: (() => Promise<void>)[] = [];

  constructor(
    private readonly once: AppliedOnce,
    private readonly stopped: StoppedReviews,
    private readonly transport: Transport,
    private readonly deadLetters: DeadLetters,
    private readonly outbox: Outbox,
    private readonly identity: Identity,
    private readonly config: Config,
    private readonly log: Log,
    private readonly telemetry: Telemetry,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  async start(handlers: Handler[]): Promise<void> {
    const subscribe = async (topic: string): Promise<void> => {
      const own = handlers.filter(({ event }) => event.topic === topic);
      const end = await this.transport.subscribe({
        group: groupOf(topic, this.identity.service),
        topic,
        concurrency: this.config.threads + 1,
        deliver: (message) => this.track(this.deliver(message, own)),
        expired: (gap) => this.track(this.announce(topic, gap)),
      });
      this.endings.push(end);
    };
    await Promise.all([...new Set(handlers.map(({ event }) => event.topic))].map(subscribe));
    const pruning = { afterMs: TIDY_AFTER_MS, everyMs: 3_600_000, log: this.log, what: 'Pruning the inbox' };
    this.endings.push(repeat(() => this.once.prune(), pruning).stop);
  }

  async stop(): Promise<void> {
    this.stopping.abort(new Error('The service is stopping.'));
    await Promise.allSettled([...this.endings.map((end) => end()), ...this.applying]);
  }

  private track(work: Promise<void>): Promise<void> {
    this.applying.add(work);
    return work.finally(() => this.applying.delete(work));
  }

  /** It rejects only when the service stops. */
  private async deliver(message: Message, handlers: Handler[]): Promise<void> {
    if (message.data === TOMBSTONE) return;
    const { signal } = this.stopping;
    const { topic, key, place } = message;
    const giveUpAt = Date.now() + MAX_OUTAGE_MS;
    for (let attempts = 1, failures = 0; ; attempts++) {
      signal.throwIfAborted();
      try {
        return await this.attempt(message, handlers);
      } catch (err) {
        signal.throwIfAborted();
        const hopeless = isOutage(err) ? Date.now() > giveUpAt : err instanceof Refusal || ++failures >= MAX_FAILURES;
        if (hopeless && (await this.giveUp(message, err))) return;
        this.log.warn('A message failed, and will be tried again', { topic, key, ...place, err });
        await pause(backoffMs(attempts), signal);
      }
    }
  }

  /** False where not even the dead letter can be stored. */
  private async giveUp(message: Message, cause: unknown): Promise<boolean> {
    try {
      if (!(await this.once.has(message))) await this.deadLetters.add(message, cause);
      return true;
    } catch (err) {
      this.log.error('A dead letter cannot be stored', { topic: message.topic, ...message.place, err });
      return false;
    }
  }

  private async attempt(message: Message, handlers: Handler[]): Promise<void> {
    const { topic, id, traceparent: parent } = message;
    const attributes = { 'messaging.system': 'kafka', 'messaging.destination.name': topic, 'messaging.message.id': id };
    const span = this.telemetry.startSpan({ name: `process ${topic}`, kind: 'consumer', parent, attributes });
    const startedAt = performance.now();
    let error: unknown;
    try {
      await span.run(() => this.apply(message, handlers));
    } catch (thrown) {
      throw (error = thrown);
    } finally {
      span.end({ error });
      const outcome = error ? 'failed' : 'applied';
      this.telemetry.observe('handler', (performance.now() - startedAt) / 1000, { topic, outcome });
    }
  }

  private async apply(message: Message, handlers: Handler[]): Promise<void> {
    const [{ event }] = handlers;
    const data = payloadOf(message, event);
    const reviewId = event.stepOf?.(data);
    if (reviewId && (await this.stopped.has(reviewId))) return;
    const ending = new AbortController();
    const { signal } = ending;
    const end = (): void => ending.abort();
    setMaxListeners(0, signal);
    this.stopping.signal.throwIfAborted();
    this.stopping.signal.addEventListener('abort', end);
    const unwatch = reviewId ? this.stopped.watch(reviewId, end) : undefined;
    try {
      await under(signal, () =>
        this.once.apply(
          message,
          async (transaction) => {
            for (const handler of handlers) await handler.handle(data, { transaction, signal });
          },
          reviewId,
        ),
      );
    } catch (error) {
      if (!reviewId || this.stopping.signal.aborted || !(await this.stopped.has(reviewId))) throw error;
    } finally {
      this.stopping.signal.removeEventListener('abort', end);
      unwatch?.();
    }
  }

  private announce(topic: string, gap: Gap): Promise<void> {
    const identity = { source: `/sparewise/expired/${topic}`, id: `${gap.partition}-${gap.nextOffset}` };
    return this.once.apply(identity, (transaction) =>
      this.outbox.publish(transaction, MessagesExpired, { topic, ...gap, noticedAt: new Date().toISOString() }),
    );
  }
}
