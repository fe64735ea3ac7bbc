import type { Subscription } from '@sparewise/platform-bus';
import { backoffMs, type Log, pause } from '@sparewise/platform-core';
import type { Consumer, EachBatchPayload, Kafka } from 'kafkajs';
import type { KafkaSettings } from './client';
import { fromRecord } from './cloud-events';
import { UndecodableBatch } from './codecs';
import { causesOf } from './failures';
import type { Topics } from './topics';

const HEARTBEAT_MS = 1000;
/** Each new try at a batch that cannot be decoded makes the whole group rebalance. */
const BLOCKED_PAUSE_MS = 15_000;

/** Keeps one subscription going until it is stopped. A consumer that crashes, for whatever reason, is replaced. */
export class Receiver {
  private readonly stopping = new AbortController();
  private running?: Promise<void>;
  private blockedAt = -Infinity;

  constructor(
    private readonly kafka: Kafka,
    private readonly topics: Topics,
    private readonly settings: KafkaSettings,
    readonly subscription: Subscription,
    private readonly log: Log,
  ) {}

  /** Whether it has lately met a batch that it cannot decode. Such a batch is never skipped, which would lose it. */
  get blocked(): boolean {
    return Date.now() - this.blockedAt < 4 * BLOCKED_PAUSE_MS;
  }

  /** Resolves when it has first joined its group, or has been stopped. */
  start(): Promise<void> {
    return new Promise((joined) => {
      this.running = this.keepConsuming(joined).finally(joined);
    });
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async keepConsuming(joined: () => void): Promise<void> {
    const { signal } = this.stopping;
    let everJoined = false;
    for (let failures = 0; !signal.aborted; await pause(backoffMs(++failures), signal)) {
      const consumer = this.kafka.consumer({
        groupId: this.topics.named(this.subscription.group),
        sessionTimeout: this.settings.KAFKA_SESSION_TIMEOUT_MS,
        rebalanceTimeout: 2 * this.settings.KAFKA_SESSION_TIMEOUT_MS,
        heartbeatInterval: HEARTBEAT_MS,
        // Each empty fetch costs an idle service CPU time, but no heartbeat is sent while one waits.
        maxWaitTimeInMs: Math.round(this.settings.KAFKA_SESSION_TIMEOUT_MS / 4),
        allowAutoTopicCreation: false,
        retry: { retries: 2, initialRetryTime: 100, restartOnFailure: () => Promise.resolve(false) },
      });
      consumer.on(consumer.events.GROUP_JOIN, () => {
        failures = 0;
        everJoined = true;
        joined();
      });
      const error = await this.consume(consumer).catch((thrown: unknown) => thrown);
      await consumer.disconnect().catch(() => undefined);
      // A new topic or group takes the broker a moment, so the first failures to join are no news.
      if (!signal.aborted) await this.report(error, everJoined || failures % 10 === 9 ? 'warn' : 'debug');
    }
  }

  private async report(err: unknown, level: 'warn' | 'debug'): Promise<void> {
    const { topic, group } = this.subscription;
    const undecodable = causesOf(err).find((cause) => cause instanceof UndecodableBatch);
    if (!undecodable) return this.log[level]('A consumer stopped, and will be replaced', { topic, err });
    this.blockedAt = Date.now();
    this.log.error('A batch cannot be decoded, and holds up its topic', { topic, group, err: undecodable });
    await pause(BLOCKED_PAUSE_MS, this.stopping.signal);
  }

  /** Resolves on a stop, and rejects on a crash. */
  private async consume(consumer: Consumer): Promise<void> {
    const { topic, concurrency } = this.subscription;
    const { signal } = this.stopping;
    let end: (error?: Error) => void = () => undefined;
    const ended = new Promise<Error | undefined>((resolve) => (end = resolve));
    const onStop = (): void => end();
    consumer.on(consumer.events.CRASH, ({ payload }) => end(payload.error));
    signal.addEventListener('abort', onStop);
    try {
      await this.topics.ensure(topic);
      await consumer.connect();
      await consumer.subscribe({ topic: this.topics.named(topic), fromBeginning: true });
      await consumer.run({
        partitionsConsumedConcurrently: concurrency,
        autoCommit: false,
        eachBatch: (payload) => this.deliver(consumer, payload),
      });
      const error = await ended;
      if (error) throw error;
    } finally {
      signal.removeEventListener('abort', onStop);
    }
  }

  /**
   * kafkajs sends no heartbeat while a handler runs, so a timer does. When that shows a rebalance, the batch is left
   * after the message in hand. An offset is committed only when its message has been applied.
   */
  private async deliver(
    consumer: Consumer,
    { batch, heartbeat, isRunning, isStale, resolveOffset }: EachBatchPayload,
  ): Promise<void> {
    let lost: Error | undefined;
    const beat = setInterval(() => void heartbeat().catch((error: Error) => (lost = error)), HEARTBEAT_MS);
    try {
      for (const record of batch.messages) {
        if (lost) throw lost;
        if (!isRunning() || isStale()) throw new Error('The consumer is stopping.');
        await this.subscription.deliver(fromRecord(record, this.subscription.topic, batch.partition));
        resolveOffset(record.offset);
        await consumer.commitOffsets([
          { topic: batch.topic, partition: batch.partition, offset: String(BigInt(record.offset) + 1n) },
        ]);
      }
    } finally {
      clearInterval(beat);
    }
  }
}
