import { Controller } from '@nestjs/common';
import {
  Doubts,
  Moves,
  OrderServiceDefinition,
  ProposalServiceDefinition,
  type ReviewFile,
  type ReviewRef,
  ReviewServiceDefinition,
  Unplanned,
} from '@sparewise/contracts';
import { Refusal, type ReviewSummary, snakeCaseKeys } from '@sparewise/domain';
import { Batches } from '@sparewise/platform-host';
import { RpcClients } from '@sparewise/platform-rpc';
import { doubtsCsv } from '../files/doubts-csv';
import { ordersCsv, shortagesCsv } from '../files/order-tables';
import { changesCsv, movesCsv, policiesCsv, unplannedCsv } from '../files/review-tables';
import type { Call } from '../http/call';
import { Input, Route } from '../http/route.decorator';
import type { Download } from '../http/download';
import { present } from './messages';

const MEDIA_TYPES: Record<string, string> = { csv: 'text/csv', json: 'application/json', html: 'text/html' };

@Controller()
export class ReviewFileController {
  constructor(
    private readonly clients: RpcClients,
    private readonly batches: Batches,
  ) {}

  /** The review is asked for first, since batches are found by its id alone and know no workspace. */
  @Route('getReviewFile')
  async get(@Input() { params: { name, ...review }, signal }: Call<'getReviewFile'>): Promise<Download> {
    const { status } = present((await this.clients.of('policy', ReviewServiceDefinition).getReview(review)).review);
    if (status !== 'completed')
      throw new Refusal('conflict', `Only a completed review has files, and this one is ${status}.`);
    const contentType = `${MEDIA_TYPES[name.split('.')[1]]}; charset=utf-8`;
    return { fileName: name, contentType, content: await this.contentOf(name, review, signal) };
  }

  private async contentOf(name: ReviewFile, params: ReviewRef, signal: AbortSignal): Promise<Download['content']> {
    const proposals = this.clients.of('policy', ProposalServiceDefinition);
    const orders = this.clients.of('network', OrderServiceDefinition);
    switch (name) {
      case 'policies.csv':
        return policiesCsv(proposals.readProposalRows(params, { signal }));
      case 'changes.csv':
        return changesCsv(proposals.readProposalRows({ ...params, changedOnly: true }, { signal }));
      case 'moves.csv':
        return movesCsv(await this.batches.readAll(Moves, params.reviewId));
      case 'orders.csv':
        return ordersCsv(orders.readOrders(params, { signal }));
      case 'shortages.csv':
        return shortagesCsv(orders.readOrders({ ...params, shortages: true }, { signal }));
      case 'unplanned.csv':
        return unplannedCsv(await this.batches.readAll(Unplanned, params.reviewId));
      case 'doubts.csv':
        return doubtsCsv(await this.batches.readAll(Doubts, params.reviewId));
      case 'summary.json':
        return `${JSON.stringify(snakeCaseKeys(await this.summaryOf(params)), null, 2)}\n`;
      case 'report.html':
        return (await import('@sparewise/files-report')).renderReport(await this.summaryOf(params));
    }
  }

  private async summaryOf(review: ReviewRef): Promise<ReviewSummary> {
    const { summaryJson } = await this.clients.of('policy', ReviewServiceDefinition).getSummary(review);
    return JSON.parse(summaryJson) as ReviewSummary;
  }
}
