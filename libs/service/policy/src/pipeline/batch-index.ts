import type { Sql } from '@sparewise/platform-database';
import type { ReviewRow } from '../reviews/review.entity';

export interface BatchContents {
  batch: number;
  firstPart: string;
  lastPart: string;
  policies: number;
}

export async function indexBatch(
  sql: Sql,
  review: ReviewRow,
  { batch, firstPart, lastPart, policies }: BatchContents,
): Promise<void> {
  await sql.query('INSERT INTO review_batches VALUES ($1, $2, $3, $4, $5)', [
    review.number,
    batch,
    firstPart,
    lastPart,
    policies,
  ]);
}

/** The id of a batch's first proposal, once all batches are indexed. */
export async function firstIdOf(sql: Sql, review: ReviewRow, batch: number): Promise<number> {
  const query = 'SELECT coalesce(sum(policies), 0) AS id FROM review_batches WHERE review = $1 AND batch < $2';
  return (await sql.query<{ id: number }>(query, [review.number, batch]))[0].id;
}

/** The batch in which the part would be, and the ids of that batch's proposals. */
export async function batchHolding(
  sql: Sql,
  review: ReviewRow,
  part: string,
): Promise<{ batch: number; firstId: number; lastId: number } | undefined> {
  const query = 'SELECT batch, policies FROM review_batches WHERE review = $1 AND $2 BETWEEN first_part AND last_part';
  const [found] = await sql.query<{ batch: number; policies: number }>(query, [review.number, part]);
  if (!found) return undefined;
  const firstId = await firstIdOf(sql, review, found.batch);
  return { batch: found.batch, firstId, lastId: firstId + found.policies - 1 };
}
