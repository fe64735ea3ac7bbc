import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { Rebalancing } from './rebalancing';
import { afterRestore } from './repairable/after-restore';
import { PlanRun, planRunsTable } from './repairable/plan-run.entity';
import { RepairableModule } from './repairable/repairable.module';

@Module({ imports: [RepairableModule], providers: [Rebalancing] })
class NetworkModule {}

export const networkService: ServiceDefinition = {
  name: 'network',
  module: NetworkModule,
  entities: [PlanRun],
  migrations: [planRunsTable],
  afterRestore,
};
