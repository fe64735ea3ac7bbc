import type { Environment } from '@sparewise/platform-core';
import { Host } from '@sparewise/platform-host';
import { costingService } from '@sparewise/service-costing';
import { forecastingService } from '@sparewise/service-forecasting';
import { Entrance, gatewayService } from '@sparewise/service-gateway';
import { ingestionService } from '@sparewise/service-ingestion';
import { networkService } from '@sparewise/service-network';
import { policyService } from '@sparewise/service-policy';

export const SERVICES = [
  ingestionService,
  forecastingService,
  policyService,
  networkService,
  costingService,
  gatewayService,
];

/** Hosts every service in this process. */
export async function startAllServices(environment: Environment): Promise<{ host: Host; entrance: Entrance }> {
  const host = await Host.startEmbedded(SERVICES, environment);
  return { host, entrance: host.get('gateway', Entrance) };
}
