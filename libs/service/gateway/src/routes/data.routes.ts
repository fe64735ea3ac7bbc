import { Injectable } from '@nestjs/common';
import { type IngestionServiceClient, IngestionServiceDefinition } from '@sparewise/contracts';
import { RpcClients } from '@sparewise/platform-rpc';
import { AuditTrail } from '../access/audit-trail';
import { type Answer, Answers, type Call } from '../http/answers';
import { withParsed } from './messages';

@Injectable()
export class DataRoutes {
  constructor(
    private readonly clients: RpcClients,
    private readonly trail: AuditTrail,
  ) {}

  private get ingestion(): IngestionServiceClient {
    return this.clients.of('ingestion', IngestionServiceDefinition);
  }

  @Answers('pushMovements')
  push({ params, query, body, actor, idempotencyKey }: Call<'pushMovements'>): Promise<Answer<'pushMovements'>> {
    return this.ingestion.pushMovements({ ...params, ...query, ...body, actor, idempotencyKey });
  }

  @Answers('getCounts')
  async counts({ params }: Call<'getCounts'>): Promise<Answer<'getCounts'>> {
    const { firstDate, lastDate, ...counts } = await this.ingestion.getWorkspaceCounts(params);
    return { ...counts, ...(firstDate && { firstDate, lastDate }) };
  }

  @Answers('getSettings')
  async getSettings({ params }: Call<'getSettings'>): Promise<Answer<'getSettings'>> {
    return withParsed(await this.ingestion.getSettings(params), 'settings', {});
  }

  @Answers('putSettings')
  async putSettings({ params, body, actor }: Call<'putSettings'>): Promise<Answer<'putSettings'>> {
    const saved = await this.ingestion.updateSettings({ ...params, settingsJson: JSON.stringify(body.settings) });
    await this.trail.record({ ...params, actor, action: 'settings.set', detail: saved.settingsJson });
    return withParsed(saved, 'settings', {});
  }
}
