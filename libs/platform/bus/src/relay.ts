import { Injectable } from '@nestjs/common';
import { backoffMs, Identity, Log, pause, repeat, type Repeating } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';
import { Transport } from './transport';

const ROWS_PER_SEND = 2000;
const POLL_MS = 2000;

/** The topics with waiting rows, by hopping along the index, so that a full outbox costs no more than an empty one. */
const WAITING_TOPICS = `
  WITH RECURSIVE topics AS (
    SELECT min(topic) AS topic FROM outbox
    UNION ALL
    SELECT (SELECT min(topic) FROM outbox WHERE topic > topics.topic) FROM topics WHERE topic IS NOT NULL
  ) SELECT topic FROM topics WHERE topic IS NOT NULL`;

interface OutboxRow {
  position: number;
  id: string;
  source: string | null;
  key: string;
  lane: number | null;
  data: string;
  traceparent: string | null;
  created_at: Date;
}

/**
 * Moves outbox rows to the transport, and deletes them once they are safe. Topics move independently, so a slow one
 * holds up no other. One replica at a time moves a topic, which keeps the order.
 */
@Injectable()
export class Relay {
  private readonly stopping = new AbortController();
  private readonly woken = new Set<string>();
  private readonly draining = new Map<string, Promise<void>>();
  private polling?: Repeating;

  constructor(
    private readonly database: Database,
    private readonly transport: Transport,
    private readonly identity: Identity,
    private readonly log: Log,
  ) {}

  /** Polling finds what an earlier run or another replica left behind. */
  start(): void {
    const poll = async (): Promise<void> => {
      for (const { topic } of await this.database.query<{ topic: string }>(WAITING_TOPICS)) this.wake(topic);
    };
    this.polling = repeat(poll, { everyMs: POLL_MS, log: this.log, what: 'Reading the outbox' });
  }

  wake(topic: string): void {
    if (!this.polling || this.stopping.signal.aborted) return;
    this.woken.add(topic);
    if (!this.draining.has(topic)) this.draining.set(topic, this.drain(topic));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([this.polling?.stop(), ...this.draining.values()]);
  }

  private async drain(topic: string): Promise<void> {
    const { signal } = this.stopping;
    for (let failures = 0; !signal.aborted && this.woken.delete(topic);) {
      try {
        const outcome = await this.sendSome(topic);
        if (outcome !== 'done') this.woken.add(topic);
        if (outcome === 'busy') await pause(100, signal);
        failures = 0;
      } catch (err) {
        if (!signal.aborted) this.log.warn('Sending failed, and will be tried again', { topic, err });
        this.woken.add(topic);
        await pause(backoffMs(++failures), signal);
      }
    }
    this.draining.delete(topic);
  }

  private sendSome(topic: string): Promise<'done' | 'more' | 'busy'> {
    const { service } = this.identity;
    return this.database.transaction(async (transaction) => {
      if (!(await transaction.tryLock(`relay ${topic}`))) return 'busy';
      const sql = 'SELECT * FROM outbox WHERE topic = $1 ORDER BY position LIMIT $2';
      const rows = await transaction.query<OutboxRow>(sql, [topic, ROWS_PER_SEND]);
      if (rows.length === 0) return 'done';
      const messages = rows.map(({ id, source, key, lane, data, traceparent, created_at }) => {
        return {
          id,
          source: source ?? `/sparewise/${service}`,
          time: created_at.toISOString(),
          topic,
          key,
          lane,
          data,
          traceparent,
        };
      });
      await this.transport.send(topic, messages);
      const sent = rows.map(({ position }) => position);
      await transaction.query('DELETE FROM outbox WHERE topic = $1 AND position = ANY($2)', [topic, sent]);
      return rows.length < ROWS_PER_SEND ? 'done' : 'more';
    });
  }
}
