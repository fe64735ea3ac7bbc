import { Injectable } from '@nestjs/common';
import {
  type ForecastingServiceImplementation,
  ForecastingServiceDefinition,
  type ForecastRequest,
  type ForecastResponse,
  type StudyAggregationRequest,
  type StudyAggregationResponse,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { type WorkerCalls, Workers } from '@sparewise/platform-core';
import { Serves } from '@sparewise/platform-rpc';
import type { CallContext } from 'nice-grpc';
import type * as SeriesWorker from './series.worker';

/** At eight bytes each, a reply stays within the size that a message may have. */
const MOST_NUMBERS = 5_000_000;

function refuseOver(numbers: number): void {
  if (numbers <= MOST_NUMBERS) return;
  throw new Refusal('too-large', `The reply would hold ${numbers} numbers, over the limit of ${MOST_NUMBERS}.`);
}

@Injectable()
@Serves(ForecastingServiceDefinition)
export class SeriesService implements ForecastingServiceImplementation {
  private readonly worker: WorkerCalls<typeof SeriesWorker>;

  constructor(workers: Workers) {
    this.worker = workers.of<typeof SeriesWorker>('series');
  }

  async forecast(request: ForecastRequest, { signal }: CallContext): Promise<ForecastResponse> {
    refuseOver(request.series.length * (request.horizon + 2) * (1 + request.quantiles.length));
    return this.worker.forecastSeries(request, { signal });
  }

  async studyAggregation(request: StudyAggregationRequest, { signal }: CallContext): Promise<StudyAggregationResponse> {
    if (request.by === 'part') refuseOver(request.series.length * (request.levels.length || 6) * 8);
    return this.worker.studySeries(request, { signal });
  }
}
