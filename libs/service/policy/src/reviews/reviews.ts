import { Injectable } from '@nestjs/common';
import {
  APPROVALS,
  type CancelReviewRequest,
  type CancelReviewResponse,
  type CompareReviewsRequest,
  type CompareReviewsResponse,
  type GetReviewResponse,
  type GetSummaryResponse,
  type ListReviewsRequest,
  type ListReviewsResponse,
  ReviewCancelled,
  type ReviewRef,
  ReviewRequested,
  ReviewServiceDefinition,
  type ReviewServiceImplementation,
  type StartReviewRequest,
  type StartReviewResponse,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { Outbox } from '@sparewise/platform-bus';
import { Database, pageLimit, pageOf, readCursor, type Transaction } from '@sparewise/platform-database';
import { Batches } from '@sparewise/platform-host';
import { Serves } from '@sparewise/platform-rpc';
import { unpack } from '@sparewise/platform-runtime';
import { randomUUID } from 'node:crypto';
import { In, LessThan } from 'typeorm';
import { Summary } from '../pipeline/own-batches';
import { oneOf, readSettings } from '../request-checks';
import { differences } from './differences';
import { ReviewRow } from './review.entity';
import { completedReview, findReview } from './review-lookup';
import { reviewMessage, reviewName } from './review-message';

@Injectable()
@Serves(ReviewServiceDefinition)
export class Reviews implements ReviewServiceImplementation {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly batches: Batches,
  ) {}

  async startReview(request: StartReviewRequest): Promise<StartReviewResponse> {
    const reviewId = await this.database.transaction((transaction) => this.start(transaction, request));
    return this.getReview({ workspace: request.workspace, reviewId });
  }

  async start(transaction: Transaction, request: StartReviewRequest): Promise<string> {
    const { workspace, actor, label, compare } = request;
    const id = randomUUID();
    const settings = readSettings(request.settingsJson);
    const approval = oneOf('approval', request.approval, APPROVALS, 'rules');
    await transaction.manager.insert(ReviewRow, {
      id,
      workspace,
      kind: 'stock',
      label,
      settings,
      approval,
      requestedBy: actor,
    });
    await this.outbox.publish(transaction, ReviewRequested, { workspace, reviewId: id, settings, compare });
    await this.outbox.audit(transaction, {
      workspace,
      actor,
      action: 'review.start',
      detail: `Started ${reviewName({ id, label })}.`,
    });
    return id;
  }

  async getReview(at: ReviewRef): Promise<GetReviewResponse> {
    return { review: reviewMessage(await findReview(this.database, at)) };
  }

  async listReviews({ workspace, cursor, limit }: ListReviewsRequest): Promise<ListReviewsResponse> {
    const after = readCursor(cursor, 1);
    const size = pageLimit(limit);
    const where = { workspace, ...(after && { number: LessThan(after[0]) }) };
    const rows = await this.database.manager.find(ReviewRow, { where, order: { number: 'DESC' }, take: size + 1 });
    const { items, nextCursor } = pageOf(rows, size, ({ number }) => [number]);
    return { items: items.map(reviewMessage), nextCursor };
  }

  async cancelReview({ workspace, reviewId, actor }: CancelReviewRequest): Promise<CancelReviewResponse> {
    await this.database.transaction(async (transaction) => {
      const { id, label, status } = await findReview(transaction, { workspace, reviewId });
      if (status === 'cancelled') return;
      const open = { id, status: In(['running', 'failed']) };
      const { affected } = await transaction.manager.update(ReviewRow, open, {
        status: 'cancelled',
        endedAt: new Date(),
      });
      if (!affected) throw new Refusal('conflict', `Review ${id} has already ended.`);
      await this.outbox.publish(transaction, ReviewCancelled, { workspace, reviewId });
      await this.outbox.audit(transaction, {
        workspace,
        actor,
        action: 'review.cancel',
        detail: `Cancelled ${reviewName({ id, label })}.`,
      });
    });
    return this.getReview({ workspace, reviewId });
  }

  async getSummary(at: ReviewRef): Promise<GetSummaryResponse> {
    const { id, kind } = await completedReview(this.database, at);
    if (kind !== 'stock')
      throw new Refusal('not-found', `Review ${id} holds the levels of a network plan. See that plan for its summary.`);
    return { summaryJson: JSON.stringify(unpack(await this.batches.read(Summary, { reviewId: id }))) };
  }

  async compareReviews({
    workspace,
    reviewId,
    otherReviewId,
    cursor,
    limit,
  }: CompareReviewsRequest): Promise<CompareReviewsResponse> {
    const one = await completedReview(this.database, { workspace, reviewId });
    const other = await completedReview(this.database, { workspace, reviewId: otherReviewId });
    return differences(this.database, { one, other, cursor, limit });
  }
}
