import { Injectable } from '@nestjs/common';
import { type Review, type ReviewServiceClient, ReviewServiceDefinition } from '@sparewise/contracts';
import type { ReviewSummary } from '@sparewise/domain';
import { RpcClients } from '@sparewise/platform-rpc';
import { type Answer, Answers, type Call } from '../http/answers';
import { requirePermission } from '../http/permissions';
import { present, withParsed } from './messages';

function toReview(review?: Review): Answer<'getReview'> {
  return withParsed(present(review), 'settings', {});
}

@Injectable()
export class ReviewRoutes {
  constructor(private readonly clients: RpcClients) {}

  private get reviews(): ReviewServiceClient {
    return this.clients.of('policy', ReviewServiceDefinition);
  }

  @Answers('startReview')
  async start({
    params,
    body: { settings = {}, ...body },
    actor,
    role,
  }: Call<'startReview'>): Promise<Answer<'startReview'>> {
    if (body.approval === 'all') requirePermission(role, 'approve', 'Approving all changes');
    const { review } = await this.reviews.startReview({
      ...params,
      ...body,
      actor,
      settingsJson: JSON.stringify(settings),
    });
    return toReview(review);
  }

  @Answers('listReviews')
  async list({ params, query }: Call<'listReviews'>): Promise<Answer<'listReviews'>> {
    const page = await this.reviews.listReviews({ ...params, ...query });
    return { ...page, items: page.items.map(toReview) };
  }

  @Answers('getReview')
  async get({ params }: Call<'getReview'>): Promise<Answer<'getReview'>> {
    return toReview((await this.reviews.getReview(params)).review);
  }

  @Answers('cancelReview')
  async cancel({ params, actor }: Call<'cancelReview'>): Promise<Answer<'cancelReview'>> {
    return toReview((await this.reviews.cancelReview({ ...params, actor })).review);
  }

  @Answers('getSummary')
  async summary({ params }: Pick<Call<'getSummary'>, 'params'>): Promise<ReviewSummary> {
    return JSON.parse((await this.reviews.getSummary(params)).summaryJson) as ReviewSummary;
  }

  @Answers('compareReviews')
  compare({ params, query }: Call<'compareReviews'>): Promise<Answer<'compareReviews'>> {
    return this.reviews.compareReviews({ ...params, ...query });
  }
}
