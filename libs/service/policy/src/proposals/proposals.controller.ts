import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import {
  type CloseExceptionRequest,
  type DecideProposalsRequest,
  type DecideProposalsResponse,
  type GetPartRequest,
  type GetPartResponse,
  type HandleExceptionsRequest,
  type HandleExceptionsResponse,
  type ListExceptionsRequest,
  type ListExceptionsResponse,
  type ListProposalsRequest,
  type ListProposalsResponse,
  type PreviewDecisionRequest,
  type PreviewDecisionResponse,
  type ProposalServiceImplementation,
  type ReadProposalRowsRequest,
  type ReadProposalRowsResponse,
  type ReadProposalsRequest,
  type ReadProposalsResponse,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { mapAhead } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';
import { Batches } from '@sparewise/platform-host';
import { unpack } from '@sparewise/platform-runtime';
import { Decisions } from '../decisions/decisions';
import { ExceptionHandling } from '../exceptions/exception-handling';
import { listExceptions } from '../exceptions/exception-queue';
import { Survey } from '../pipeline/own-batches';
import type { ReviewRow } from '../reviews/review.entity';
import { completedReview } from '../reviews/review-lookup';
import { PartPlanning } from './part-planning';
import {
  lastIdOf,
  listProposals,
  markOutdated,
  proposalsBetween,
  proposalsOfPart,
  proposalText,
  retirementsOf,
} from './proposal-lists';

const ROWS_PER_MESSAGE = 2000;
/** PostgreSQL reads the next page while this one is sent. */
const PAGES_AHEAD = 2;

interface Reading {
  review: ReviewRow;
  detailColumns: string[];
  /** The first and last id of each message. */
  pages: number[][];
}

@Controller()
export class ProposalsController implements ProposalServiceImplementation {
  constructor(
    private readonly database: Database,
    private readonly batches: Batches,
    private readonly decisions: Decisions,
    private readonly parts: PartPlanning,
    private readonly exceptions: ExceptionHandling,
  ) {}

  @GrpcMethod('ProposalService')
  async listProposals(request: ListProposalsRequest): Promise<ListProposalsResponse> {
    return listProposals(this.database, await completedReview(this.database, request), request);
  }

  @GrpcMethod('ProposalService')
  async *readProposals(request: ReadProposalsRequest): AsyncGenerator<ReadProposalsResponse> {
    const { review, detailColumns, pages } = await this.reading(request);
    const condition = request.changedOnly ? "status <> 'unchanged'" : 'true';
    for (const ids of pages)
      yield { detailColumns, items: await proposalsBetween(this.database, review, ids, condition) };
  }

  @GrpcMethod('ProposalService')
  async *readProposalRows(request: ReadProposalRowsRequest): AsyncGenerator<ReadProposalRowsResponse> {
    const { review, detailColumns, pages } = await this.reading(request);
    const read = (ids: number[]): Promise<Buffer> =>
      this.database.transaction((transaction) => proposalText(transaction, review, ids, request.changedOnly));
    for await (const rows of mapAhead(pages, PAGES_AHEAD, read)) yield { detailColumns, rows };
  }

  @GrpcMethod('ProposalService')
  decideProposals(request: DecideProposalsRequest): Promise<DecideProposalsResponse> {
    return this.database.inTurn(request.workspace, (transaction) => this.decisions.decide(transaction, request));
  }

  @GrpcMethod('ProposalService')
  async previewDecision(request: PreviewDecisionRequest): Promise<PreviewDecisionResponse> {
    return { outcome: await this.database.transaction((transaction) => this.decisions.preview(transaction, request)) };
  }

  @GrpcMethod('ProposalService')
  async getPart(request: GetPartRequest): Promise<GetPartResponse> {
    const review = await completedReview(this.database, request);
    const retired = await retirementsOf(this.database, review, request.part);
    const found = await proposalsOfPart(this.database, review, request.part).catch((error: unknown) => {
      if (retired.length === 0 || !(error instanceof Refusal)) throw error;
    });
    const insight =
      found && review.kind === 'stock' ? await this.parts.explain(this.database, review, found) : undefined;
    const proposals = await markOutdated(this.database, review, [...(found?.proposals ?? []), ...retired]);
    return { proposals, insightJson: insight && JSON.stringify(insight) };
  }

  @GrpcMethod('ProposalService')
  async listExceptions(request: ListExceptionsRequest): Promise<ListExceptionsResponse> {
    return listExceptions(this.database, await completedReview(this.database, request), request);
  }

  @GrpcMethod('ProposalService')
  closeException(request: CloseExceptionRequest): Promise<object> {
    return this.database.inTurn(request.workspace, (transaction) => this.exceptions.closeOne(transaction, request));
  }

  @GrpcMethod('ProposalService')
  handleExceptions(request: HandleExceptionsRequest): Promise<HandleExceptionsResponse> {
    return this.database.inTurn(request.workspace, (transaction) => this.exceptions.handle(transaction, request));
  }

  /** Changes include retirements. There is always a page, so that a review with no change still gives its columns. */
  private async reading(request: ReadProposalsRequest): Promise<Reading> {
    const review = await completedReview(this.database, request);
    const [survey] = await this.batches.readAll(Survey, review.id);
    const lastId = request.changedOnly ? await lastIdOf(this.database, review) : review.policies - 1;
    const pages: number[][] = [];
    for (let from = 0; from === 0 || from <= lastId; from += ROWS_PER_MESSAGE)
      pages.push([from, Math.min(from + ROWS_PER_MESSAGE - 1, lastId)]);
    return { review, detailColumns: survey ? [...unpack(survey).detailColumns] : [], pages };
  }
}
