import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { NetworkCostingModule } from './network/network-costing.module';
import { ReviewCosting } from './review-costing';

@Module({ imports: [NetworkCostingModule], providers: [ReviewCosting] })
class CostingModule {}

export const costingService: ServiceDefinition = {
  name: 'costing',
  module: CostingModule,
  entities: [],
  migrations: [],
};
