import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { Rebalancing } from './rebalancing';

@Module({ imports: [], providers: [Rebalancing] })
class NetworkModule {}

export const networkService: ServiceDefinition = {
  name: 'network',
  module: NetworkModule,
  entities: [],
  migrations: [],
};
