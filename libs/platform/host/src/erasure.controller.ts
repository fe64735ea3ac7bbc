import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import type {
  ErasureServiceImplementation,
  EraseWorkspaceRequest,
  EraseWorkspaceResponse,
  ListReviewIdsRequest,
  ListReviewIdsResponse,
} from '@sparewise/contracts';
import { Outbox, StoppedReviews } from '@sparewise/platform-bus';
import { Database, type Sql } from '@sparewise/platform-database';
import { eraseRows, Erasure } from './erasure';
import { RecentBatches } from './recent-batches';

/** Removes this service's part of a workspace, in one transaction. */
@Controller()
export class ErasureController implements ErasureServiceImplementation {
  constructor(
    private readonly database: Database,
    private readonly erasure: Erasure,
    private readonly stopped: StoppedReviews,
    private readonly outbox: Outbox,
    private readonly recent: RecentBatches,
  ) {}

  @GrpcMethod('ErasureService')
  async listReviewIds({ workspace }: ListReviewIdsRequest): Promise<ListReviewIdsResponse> {
    return { reviewIds: await this.ownReviews(this.database, workspace) };
  }

  @GrpcMethod('ErasureService')
  async eraseWorkspace({ workspace, reviewIds }: EraseWorkspaceRequest): Promise<EraseWorkspaceResponse> {
    await this.stopped.add(this.database, reviewIds);
    return this.database.inTurn(workspace, async (transaction) => {
      await this.stopped.awaitLastSteps(transaction, reviewIds);
      await this.erasure.before?.(transaction, workspace, this.outbox);
      const own = await this.ownReviews(transaction, workspace);
      await eraseRows(transaction, this.erasure, workspace, reviewIds);
      for (const id of [...reviewIds, ...own]) transaction.afterCommit.add(() => this.recent.forget(id));
      return { reviewIds: own };
    });
  }

  private async ownReviews(sql: Sql, workspace: string): Promise<string[]> {
    const { reviews } = this.erasure;
    return reviews ? (await sql.query<{ id: string }>(reviews, [workspace])).map(({ id }) => id) : [];
  }
}
