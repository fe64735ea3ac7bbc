import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { ReviewCosting } from './review-costing';

@Module({ providers: [ReviewCosting] })
class CostingModule {}

export const costingService: ServiceDefinition = {
  name: 'costing',
  module: CostingModule,
  entities: [],
  migrations: [],
};
