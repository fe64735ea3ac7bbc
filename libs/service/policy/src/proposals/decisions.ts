import { Injectable } from '@nestjs/common';
import type { DecideProposalsRequest, DecideProposalsResponse, ProposalRevision } from '@sparewise/contracts';
import { InputError, Refusal } from '@sparewise/domain';
import { Outbox } from '@sparewise/platform-bus';
import type { Transaction } from '@sparewise/platform-database';
import { oneOf } from '../request-checks';
import type { ReviewRow } from '../reviews/review.entity';
import { completedReview } from '../reviews/review-lookup';
import { reviewName } from '../reviews/review-message';
import { Approvals, lockPolicies } from './approvals';
import { selectByFilter, Selection } from './selection';

const NAMED_IN_AUDIT = 10;

/** A person's decision on some proposals. */
@Injectable()
export class Decisions {
  constructor(
    private readonly approvals: Approvals,
    private readonly outbox: Outbox,
  ) {}

  async decide(transaction: Transaction, request: DecideProposalsRequest): Promise<DecideProposalsResponse> {
    const { workspace, actor, proposals, filter, comment } = request;
    const decision = oneOf('decision', request.decision, ['approve', 'reject']);
    if (proposals.length > 0 === (filter !== undefined))
      throw new InputError('Name the proposals or give a filter, and not both.');
    const review = await completedReview(transaction, request);
    await lockPolicies(transaction, workspace);
    const names = await checkStillPending(transaction, review, proposals);
    const select = (): Promise<Selection> | Selection => {
      if (filter) return selectByFilter(transaction, review, filter);
      const selection = new Selection(review);
      return selection.and(`p.id = ANY(${selection.bind(proposals.map(({ id }) => id))})`);
    };
    const decided = await this.approvals[decision](transaction, await select(), actor);
    const left = (await select()).and("p.status = 'pending'");
    const [{ outdated }] = await transaction.query<{ outdated: number }>(
      `SELECT count(*) AS outdated FROM proposals p WHERE ${left.where}`,
      left.parameters,
    );
    if (outdated > 0 && !filter) {
      throw new Refusal(
        'conflict',
        `The policy behind ${outdated} of these proposals has changed since this review. Start a new review.`,
      );
    }
    const what = filter || names.length > NAMED_IN_AUDIT ? `${decided} changes` : names.join(', ');
    const detail =
      `${decision === 'approve' ? 'Approved' : 'Rejected'} ${what} in ${reviewName(review)}. ${comment}`.trim();
    if (decided > 0)
      await this.outbox.audit(transaction, { workspace, actor, action: `proposals.${decision}`, detail });
    return { decided, outdated };
  }
}

/** Refuses a proposal that is no longer as the caller saw it. Returns the names of all. */
async function checkStillPending(
  transaction: Transaction,
  review: ReviewRow,
  proposals: ProposalRevision[],
): Promise<string[]> {
  const rows = await transaction.query<{
    id: number;
    revision: number;
    status: string;
    by: string | null;
    name: string;
  }>(
    `SELECT id, revision, status, decided_by AS by, part || ' at ' || site AS name
     FROM proposals JOIN proposal_details USING (review, id) WHERE review = $1 AND id = ANY($2)`,
    [review.number, proposals.map(({ id }) => id)],
  );
  const stored = new Map(rows.map((row) => [row.id, row]));
  return proposals.map(({ id, revision }) => {
    const row = stored.get(id);
    if (!row) throw new Refusal('not-found', `Review ${review.id} has no proposal ${id}.`);
    if (row.by !== null) throw new Refusal('conflict', `${row.name} was already ${row.status} by ${row.by}.`);
    if (row.revision !== revision)
      throw new Refusal('conflict', `The proposal for ${row.name} has been revised. Look at it again.`);
    if (row.status !== 'pending') throw new Refusal('conflict', `${row.name} has no change to decide.`);
    return row.name;
  });
}
