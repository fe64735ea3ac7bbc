import { Injectable } from '@nestjs/common';
import { DeadLettered } from '@sparewise/contracts';
import { Handles } from '@sparewise/platform-bus';
import { Log, Telemetry } from '@sparewise/platform-core';
import type { Transaction } from '@sparewise/platform-database';
import { Approvals } from '../proposals/approvals';
import { Retention } from '../reviews/retention';
import { ReviewRow } from '../reviews/review.entity';

/** Above this, the query planner must learn of a review's rows at once, or it takes the review for empty. */
const POLICIES_WORTH_ANALYSING = 5000;

/** How a review ends, short of being cancelled. */
@Injectable()
export class Endings {
  constructor(
    private readonly approvals: Approvals,
    private readonly retention: Retention,
    private readonly log: Log,
    private readonly telemetry: Telemetry,
  ) {}

  async complete(transaction: Transaction, review: ReviewRow): Promise<void> {
    const { id, workspace, policies, changes } = review;
    if (policies > POLICIES_WORTH_ANALYSING)
      await transaction.query('ANALYZE proposals, proposal_details (review, id), review_parts, exceptions');
    await this.approvals.approveOnCompletion(transaction, review);
    await transaction.manager.update(
      ReviewRow,
      { id },
      { status: 'completed', error: null, badInput: false, endedAt: new Date() },
    );
    await this.retention.pruneOld(transaction, workspace);
    const seconds = (Date.now() - review.startedAt.getTime()) / 1000;
    transaction.afterCommit.add(() => this.telemetry.observe('review', seconds, { kind: review.kind }));
    transaction.afterCommit.add(() =>
      this.log.info('A review is complete', { workspace, reviewId: id, policies, changes }),
    );
  }

  @Handles(DeadLettered)
  async fail({ id, reviewId, service, reason, badInput }: DeadLettered, transaction: Transaction): Promise<void> {
    if (!reviewId) return;
    const error = badInput ? reason : `The ${service} service gave up: ${reason} (dead letter ${id})`;
    const failure = { status: 'failed' as const, error, badInput, endedAt: new Date() };
    await transaction.manager.update(ReviewRow, { id: reviewId, status: 'running' }, failure);
  }
}
