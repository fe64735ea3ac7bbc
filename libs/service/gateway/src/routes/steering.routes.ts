import { Injectable } from '@nestjs/common';
import {
  type AutomationServiceClient,
  AutomationServiceDefinition,
  type OverrideServiceClient,
  OverrideServiceDefinition,
} from '@sparewise/contracts';
import { RpcClients } from '@sparewise/platform-rpc';
import { type Answer, Answers, type Call } from '../http/answers';
import { present, withParsed } from './messages';

@Injectable()
export class SteeringRoutes {
  constructor(private readonly clients: RpcClients) {}

  private get overrides(): OverrideServiceClient {
    return this.clients.of('policy', OverrideServiceDefinition);
  }

  private get automation(): AutomationServiceClient {
    return this.clients.of('policy', AutomationServiceDefinition);
  }

  @Answers('listOverrides')
  listOverrides({ params, query }: Call<'listOverrides'>): Promise<Answer<'listOverrides'>> {
    return this.overrides.listOverrides({ ...params, ...query });
  }

  @Answers('setOverride')
  async setOverride({ params, body, actor }: Call<'setOverride'>): Promise<Answer<'setOverride'>> {
    return present((await this.overrides.setOverride({ ...params, ...body, actor })).override);
  }

  @Answers('removeOverride')
  async removeOverride({ params, actor }: Call<'removeOverride'>): Promise<undefined> {
    await this.overrides.removeOverride({ ...params, actor });
  }

  @Answers('getApprovalRules')
  getApprovalRules({ params }: Call<'getApprovalRules'>): Promise<Answer<'getApprovalRules'>> {
    return this.automation.getApprovalRules(params);
  }

  @Answers('putApprovalRules')
  putApprovalRules({ params, body, actor }: Call<'putApprovalRules'>): Promise<Answer<'putApprovalRules'>> {
    return this.automation.setApprovalRules({ ...params, ...body, actor });
  }

  @Answers('listSchedules')
  async listSchedules({ params }: Call<'listSchedules'>): Promise<Answer<'listSchedules'>> {
    const { items } = await this.automation.listSchedules(params);
    return { items: items.map((schedule) => withParsed(schedule, 'settings', {})) };
  }

  @Answers('addSchedule')
  async addSchedule({
    params,
    body: { settings = {}, ...body },
    actor,
  }: Call<'addSchedule'>): Promise<Answer<'addSchedule'>> {
    const { schedule } = await this.automation.addSchedule({
      ...params,
      ...body,
      actor,
      settingsJson: JSON.stringify(settings),
    });
    return withParsed(present(schedule), 'settings', {});
  }

  @Answers('removeSchedule')
  async removeSchedule({ params, actor }: Call<'removeSchedule'>): Promise<undefined> {
    await this.automation.removeSchedule({ ...params, actor });
  }
}
