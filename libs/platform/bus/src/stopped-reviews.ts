import { Injectable } from '@nestjs/common';
import { Refusal } from '@sparewise/domain';
import { under } from '@sparewise/platform-core';
import { Database, type Sql, type Transaction } from '@sparewise/platform-database';
import { StoppedReviewRow } from './bus.entities';

/** The cancel may have reached another replica, so a running step asks the database. */
const POLL_MS = 500;

/** A step shares this lock on its review while it writes. */
const STEP_LOCK = "hashtextextended(current_schema() || ' step ' || $1, 0)";
export const SHARE_STEP_LOCK = `SELECT pg_advisory_xact_lock_shared(${STEP_LOCK})`;

/** The reviews that were cancelled or deleted. Their events are passed over, and their running steps are ended. */
@Injectable()
export class StoppedReviews {
  constructor(private readonly database: Database) {}

  async add(sql: Sql, reviewIds: string[]): Promise<void> {
    if (reviewIds.length === 0) return;
    const rows = reviewIds.map((id) => ({ id }));
    await sql.manager.createQueryBuilder().insert().into(StoppedReviewRow).values(rows).orIgnore().execute();
  }

  /** Waits for the steps of these stopped reviews that had begun to write. No other can. */
  async awaitLastSteps(sql: Sql, reviewIds: string[]): Promise<void> {
    for (const id of reviewIds) await sql.query(`SELECT pg_advisory_xact_lock(${STEP_LOCK})`, [id]);
  }

  /** A transaction that writes, outside its steps, what derives from a review. Nothing outlives a deleted workspace so. */
  unlessStopped<Result>(reviewId: string, work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      await transaction.query(SHARE_STEP_LOCK, [reviewId]);
      if (await this.has(reviewId, transaction)) throw new Refusal('not-found', `Review ${reviewId} has been deleted.`);
      return work(transaction);
    });
  }

  async has(reviewId: string, sql: Sql = this.database): Promise<boolean> {
    return (await sql.query('SELECT FROM stopped_reviews WHERE id = $1', [reviewId])).length > 0;
  }

  /** Calls back if the review is stopped, until the returned function is called. */
  watch(reviewId: string, onStop: () => void): () => void {
    let asking = false;
    const ask = async (): Promise<void> => {
      if (asking) return;
      asking = true;
      if (await this.has(reviewId).catch(() => false)) onStop();
      asking = false;
    };
    const timer = setInterval(() => void under(undefined, ask), POLL_MS);
    return () => clearInterval(timer);
  }
}
