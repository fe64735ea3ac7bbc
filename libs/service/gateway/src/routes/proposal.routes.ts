import { Injectable } from '@nestjs/common';
import { type Proposal, type ProposalServiceClient, ProposalServiceDefinition } from '@sparewise/contracts';
import type { PartInsight } from '@sparewise/domain';
import { RpcClients } from '@sparewise/platform-rpc';
import { type Answer, Answers, type Call } from '../http/answers';
import { present, withParsed } from './messages';

function toProposal(proposal: Proposal): Answer<'listProposals'>['items'][number] {
  return { ...withParsed(proposal, 'details', {}), after: present(proposal.after) };
}

@Injectable()
export class ProposalRoutes {
  constructor(private readonly clients: RpcClients) {}

  private get proposals(): ProposalServiceClient {
    return this.clients.of('policy', ProposalServiceDefinition);
  }

  @Answers('listProposals')
  async list({ params, query }: Call<'listProposals'>): Promise<Answer<'listProposals'>> {
    const { cursor, limit, sort, descending, ...filter } = query;
    const page = await this.proposals.listProposals({ ...params, cursor, limit, sort, descending, filter });
    return { ...page, items: page.items.map(toProposal) };
  }

  @Answers('decideProposals')
  decide({ params, body, actor }: Call<'decideProposals'>): Promise<Answer<'decideProposals'>> {
    return this.proposals.decideProposals({ ...params, ...body, actor });
  }

  @Answers('getPart')
  async part({ params, query }: Call<'getPart'>): Promise<Answer<'getPart'>> {
    const { proposals, insightJson } = await this.proposals.getPart({ ...params, ...query });
    return {
      proposals: proposals.map(toProposal),
      insight: insightJson ? (JSON.parse(insightJson) as PartInsight) : undefined,
    };
  }

  @Answers('listExceptions')
  exceptions({ params, query }: Call<'listExceptions'>): Promise<Answer<'listExceptions'>> {
    return this.proposals.listExceptions({ ...params, ...query });
  }

  @Answers('closeException')
  async closeException({ params, actor }: Call<'closeException'>): Promise<undefined> {
    await this.proposals.closeException({ ...params, actor });
  }
}
