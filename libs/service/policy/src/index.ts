import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { afterRestore } from './after-restore';
import { Endings } from './pipeline/endings';
import { NetworkLevels } from './pipeline/network-levels';
import { Planning } from './pipeline/planning';
import { Results } from './pipeline/results';
import { Policies } from './policies/policies';
import { Approvals } from './proposals/approvals';
import { Decisions } from './proposals/decisions';
import { PartPlanning } from './proposals/part-planning';
import { Proposals } from './proposals/proposals';
import { Retention } from './reviews/retention';
import { ReviewRow } from './reviews/review.entity';
import { Reviews } from './reviews/reviews';
import { Automation } from './steering/automation';
import { ApprovalRulesRow, ScheduleRow } from './steering/automation.entity';
import { OverrideRow } from './steering/override.entity';
import { Overrides } from './steering/overrides';
import { policyTables } from './tables.migration';

@Module({
  providers: [
    Reviews,
    Retention,
    Planning,
    Results,
    Endings,
    NetworkLevels,
    Proposals,
    Decisions,
    Approvals,
    PartPlanning,
    Policies,
    Overrides,
    Automation,
  ],
})
class PolicyModule {}

export const policyService: ServiceDefinition = {
  name: 'policy',
  module: PolicyModule,
  entities: [ReviewRow, OverrideRow, ApprovalRulesRow, ScheduleRow],
  migrations: [policyTables],
  afterRestore,
};
