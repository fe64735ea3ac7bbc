import type { ReviewRef } from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import type { Sql } from '@sparewise/platform-database';
import { Not } from 'typeorm';
import { z } from 'zod';
import { ReviewRow } from './review.entity';

export async function findReview(sql: Sql, { workspace, reviewId }: ReviewRef): Promise<ReviewRow> {
  const review =
    z.guid().safeParse(reviewId).success && (await sql.manager.findOneBy(ReviewRow, { workspace, id: reviewId }));
  if (!review) throw new Refusal('not-found', `Workspace ${workspace} has no review ${reviewId}.`);
  return review;
}

export async function completedReview(sql: Sql, at: ReviewRef): Promise<ReviewRow> {
  const review = await findReview(sql, at);
  if (review.status !== 'completed')
    throw new Refusal('conflict', `Review ${review.id} has no result: it is ${review.status}.`);
  return review;
}

/** The newest completed stock review. */
export function latestReview(sql: Sql, workspace: string): Promise<ReviewRow | null> {
  return sql.manager.findOne(ReviewRow, {
    where: { workspace, kind: 'stock', status: 'completed' },
    order: { number: 'DESC' },
  });
}

/** The review, unless it was cancelled or pruned. A failed one goes on, so that a resent dead letter completes it. */
export function liveReview(sql: Sql, id: string): Promise<ReviewRow | null> {
  return sql.manager.findOneBy(ReviewRow, { id, status: Not('cancelled') });
}

type Counter = 'forecastBatches' | 'plannedBatches' | 'storedBatches' | 'policies' | 'changes' | 'pending';

/** Adds to the review's counters, and returns it as it then stands. Its row stays locked to the end of the transaction. */
export async function addToReview(sql: Sql, id: string, amounts: Partial<Record<Counter, number>>): Promise<ReviewRow> {
  const sums = Object.fromEntries(Object.keys(amounts).map((counter) => [counter, () => `${counter} + :${counter}`]));
  await sql.manager.createQueryBuilder().update(ReviewRow).set(sums).where({ id }).setParameters(amounts).execute();
  return sql.manager.findOneByOrFail(ReviewRow, { id });
}
