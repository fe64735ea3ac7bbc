import type { Snapshot } from '@sparewise/contracts';
import type { ForecastPart, PartRecord } from '@sparewise/domain';
import { type DemandSurvey, forecastParts, surveyDemand } from '@sparewise/engine-planner';
import { pack, packCompact, type Packed, unpack, unpackEach } from '@sparewise/platform-runtime';

export function survey(task: { snapshot: Packed<Snapshot>; records: Packed<PartRecord[]>[] }): Packed<DemandSurvey> {
  return pack(surveyDemand(unpackEach(task.records), unpack(task.snapshot).context));
}

export interface ForecastBatch {
  forecasts: Packed<ForecastPart[]>;
  firstPart: string;
  lastPart: string;
  policies: number;
}

export function forecast(task: {
  snapshot: Packed<Snapshot>;
  survey: Packed<DemandSurvey>;
  records: Packed<PartRecord[]>;
}): ForecastBatch {
  const { context } = unpack(task.snapshot);
  const learned = unpack(task.survey);
  const parts = forecastParts(unpack(task.records), learned, context);
  const policies = parts.reduce((total, { sites }) => total + sites.length, 0);
  return { forecasts: packCompact(parts), firstPart: parts[0].part, lastPart: parts[parts.length - 1].part, policies };
}
