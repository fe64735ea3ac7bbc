import { sqlMigration } from '@sparewise/platform-database';
import { Entity, PrimaryColumn } from 'typeorm';

/** A review whose remaining batches are not worth forecasting. */
@Entity('cancelled_reviews')
export class CancelledReview {
  @PrimaryColumn('uuid')
  id!: string;
}

export const cancelledReviewsTable = sqlMigration(
  'CancelledReviews',
  '2026-12-20T01:00:00Z',
  'CREATE TABLE cancelled_reviews (id uuid PRIMARY KEY)',
);
