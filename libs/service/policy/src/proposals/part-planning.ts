import { Injectable } from '@nestjs/common';
import { Forecasts, Moves, Snapshot } from '@sparewise/contracts';
import { type PartInsight, sameRule } from '@sparewise/domain';
import { type WorkerCalls, Workers } from '@sparewise/platform-core';
import type { Sql, Transaction } from '@sparewise/platform-database';
import { Batches } from '@sparewise/platform-host';
import { pack } from '@sparewise/platform-runtime';
import { Survey } from '../pipeline/own-batches';
import type * as Worker from '../pipeline/planning.worker';
import { readStanding } from '../policies/standing';
import type { ReviewRow } from '../reviews/review.entity';
import { addToReview } from '../reviews/review-lookup';
import { proposalsOfPart, type StoredProposal } from './proposal-lists';
import { isChange, proposalLoads } from './proposal-rows';

/** Works on one part of a completed review, with the overrides and policies of today. */
@Injectable()
export class PartPlanning {
  private readonly engine: WorkerCalls<typeof Worker>;

  constructor(
    private readonly batches: Batches,
    workers: Workers,
  ) {
    this.engine = workers.of('planning');
  }

  async explain(
    sql: Sql,
    review: ReviewRow,
    { batch, proposals }: { batch: number; proposals: StoredProposal[] },
  ): Promise<PartInsight> {
    const task = await this.taskFor(sql, review, batch, proposals[0].part);
    const moves = await this.batches.read(Moves, { reviewId: review.id, batch });
    return this.engine.explain({
      ...task,
      moves,
      before: proposals.map(({ before }) => before),
      after: proposals.map(({ after }) => after),
    });
  }

  /** Replaces the part's proposals where the plan has changed. One that was decided stays, if its rule does. */
  async replan(transaction: Transaction, review: ReviewRow, part: string): Promise<void> {
    const { batch, proposals } = await proposalsOfPart(transaction, review, part);
    const task = await this.taskFor(transaction, review, batch, part);
    const drafts = await this.engine.replan({
      ...task,
      survey: await this.batches.read(Survey, { reviewId: review.id }),
    });
    const revised = proposals.flatMap((old, at) => {
      const draft = drafts[at];
      const same = sameRule(old.after, draft.after) && (old.decidedBy !== undefined || old.reason === draft.reason);
      return same ? [] : [{ id: old.id, partId: proposals[0].id, revision: old.revision + 1, draft, was: old.status }];
    });
    for (const table of ['proposals', 'proposal_details']) {
      await transaction.query(`DELETE FROM ${table} WHERE review = $1 AND id = ANY($2)`, [
        review.number,
        revised.map(({ id }) => id),
      ]);
    }
    for (const [target, text] of proposalLoads(review.number, revised)) await transaction.copy(target, [text]);
    const changes = revised.filter(({ draft }) => isChange(draft)).length;
    await addToReview(transaction, review.id, {
      changes: changes - revised.filter(({ was }) => was !== 'unchanged').length,
      pending: changes - revised.filter(({ was }) => was === 'pending').length,
    });
  }

  private async taskFor(
    sql: Sql,
    { id: reviewId, workspace }: ReviewRow,
    batch: number,
    part: string,
  ): Promise<Worker.BatchTask & { part: string }> {
    return {
      part,
      snapshot: await this.batches.read(Snapshot, { reviewId }),
      forecasts: await this.batches.read(Forecasts, { reviewId, batch }),
      standing: pack(await readStanding(sql, { workspace, firstPart: part, lastPart: part })),
    };
  }
}
