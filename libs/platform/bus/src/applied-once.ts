import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@sparewise/platform-database';
import { LessThan } from 'typeorm';
import { InboxRow, StoppedReviewRow } from './bus.entities';
import { SHARE_STEP_LOCK } from './stopped-reviews';
import type { Message } from './transport';

/** Longer than Kafka keeps a message by default, so none can come again after its record is gone. */
const KEEP_MS = 30 * 86_400_000;

const APPLIED = 'SELECT FROM inbox WHERE source IN ($1, $3) AND id = $2 AND (source = $1 OR applied_at >= $4)';
const CLAIM = `
  INSERT INTO inbox (source, id) SELECT $1, $2 WHERE NOT EXISTS (SELECT FROM stopped_reviews WHERE id = $3)
  ON CONFLICT DO NOTHING RETURNING id`;

type Identity = Pick<Message, 'source' | 'id' | 'formerly'>;

/** Another delivery of the message came first, or its review was stopped. */
class Overtaken extends Error {}

/** The record of the messages that a service has applied. */
@Injectable()
export class AppliedOnce {
  constructor(private readonly database: Database) {}

  async has({ source, id, formerly }: Identity): Promise<boolean> {
    return (await this.database.query(APPLIED, [source, id, formerly?.source, formerly?.sentAt])).length > 0;
  }

  /**
   * Commits the work together with the record, unless the message was applied before. The transaction starts with the
   * work's first write, so none is open while a handler reads and solves.
   */
  async apply(message: Identity, work: (transaction: Transaction) => Promise<void>, reviewId?: string): Promise<void> {
    if (await this.has(message)) return;
    try {
      await this.database.lateTransaction(async (query) => {
        if (reviewId) await query(SHARE_STEP_LOCK, [reviewId]);
        if ((await query(CLAIM, [message.source, message.id, reviewId])).length === 0) throw new Overtaken();
      }, work);
    } catch (error) {
      if (!(error instanceof Overtaken)) throw error;
    }
  }

  async prune(): Promise<void> {
    const old = LessThan(new Date(Date.now() - KEEP_MS));
    await this.database.manager.delete(InboxRow, { appliedAt: old });
    await this.database.manager.delete(StoppedReviewRow, { stoppedAt: old });
  }
}
