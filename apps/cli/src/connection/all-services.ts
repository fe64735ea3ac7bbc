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

/** The workers that every review needs, in the order in which it does. */
const REVIEW_WORKERS = ['snapshot', 'batch-forecasts', 'costing', 'planning', 'rebalancing'];

export interface AllServices {
  host: Host;
  entrance: Entrance;
  /** Resolves when the threads have started too. */
  warm: Promise<void>;
}

/** Hosts every service in this process. Where a review is to follow, its threads start meanwhile. */
export async function startAllServices(environment: Environment, forReview = false): Promise<AllServices> {
  let warm = Promise.resolve();
  const host = await Host.startEmbedded(SERVICES, environment, (workers) => {
    if (forReview) warm = workers.warmUp(REVIEW_WORKERS);
  });
  return { host, entrance: host.get('gateway', Entrance), warm };
}
