import { Injectable, Module } from '@nestjs/common';
import {
  type CostNetworkPlanRequest,
  type CostNetworkPlanResponse,
  NetworkCostingServiceDefinition,
  type NetworkCostingServiceImplementation,
} from '@sparewise/contracts';
import { Workers } from '@sparewise/platform-core';
import { Serves } from '@sparewise/platform-rpc';
import type { CallContext } from 'nice-grpc';
import type * as Worker from './network-costing.worker';

@Injectable()
@Serves(NetworkCostingServiceDefinition)
class NetworkCosting implements NetworkCostingServiceImplementation {
  constructor(private readonly workers: Workers) {}

  async costNetworkPlan(request: CostNetworkPlanRequest, { signal }: CallContext): Promise<CostNetworkPlanResponse> {
    return { evaluated: await this.workers.of<typeof Worker>('network-costing').costNetworkPlan(request, { signal }) };
  }
}

/** Costs plans for repairable networks from their tables, without the solver. */
@Module({ providers: [NetworkCosting] })
export class NetworkCostingModule {}
