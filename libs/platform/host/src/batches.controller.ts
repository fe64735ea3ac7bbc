import { Controller } from '@nestjs/common';
import { Ctx, EventPattern, GrpcMethod, Payload } from '@nestjs/microservices';
import {
  type BatchServiceImplementation,
  type ReadBatchesRequest,
  type ReadBatchesResponse,
  ReviewCancelled,
  ReviewPruned,
  type ReviewRef,
} from '@sparewise/contracts';
import { type Delivery, StoppedReviews } from '@sparewise/platform-bus';
import { Batches, BatchRow } from './batches';
import { RecentBatches } from './recent-batches';

/** Streams this service's batches to the others, stops work on a cancelled review, and drops a pruned one's. */
@Controller()
export class BatchesController implements BatchServiceImplementation {
  constructor(
    private readonly batches: Batches,
    private readonly stopped: StoppedReviews,
    private readonly recent: RecentBatches,
  ) {}

  @GrpcMethod('BatchService')
  readBatches(request: ReadBatchesRequest): AsyncIterable<ReadBatchesResponse> {
    return this.batches.readBatches(request);
  }

  @EventPattern(ReviewCancelled)
  stop(@Payload() { reviewId }: ReviewRef, @Ctx() { transaction }: Delivery): Promise<void> {
    return this.stopped.add(transaction, [reviewId]);
  }

  @EventPattern(ReviewPruned)
  async prune(@Payload() { reviewId }: ReviewRef, @Ctx() { transaction }: Delivery): Promise<void> {
    await transaction.manager.delete(BatchRow, { reviewId });
    transaction.afterCommit.add(() => this.recent.forget(reviewId));
  }
}
