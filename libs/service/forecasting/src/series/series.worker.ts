import type {
  ForecastRequest,
  ForecastResponse,
  StudyAggregationRequest,
  StudyAggregationResponse,
} from '@sparewise/contracts';
import { InputError } from '@sparewise/domain';
import {
  type ChoiceScope,
  type DemandSeries,
  forecast,
  type ForecastOptions,
  studyAggregation,
  toPanel,
} from '@sparewise/engine-forecast';

/** Proto3 sends an empty string for a name that was left out. The engine checks the others. */
function named<Name extends string>(text: string | undefined): Name | undefined {
  return (text || undefined) as Name | undefined;
}

function seriesOf({ series }: ForecastRequest | StudyAggregationRequest): DemandSeries[] {
  return series.map(({ id, values, category }) => ({ id: named(id), values, category }));
}

function methodOptions(request: ForecastRequest | StudyAggregationRequest): Omit<ForecastOptions, 'horizon'> {
  const { method, period, smoothing, window, svr } = request;
  return {
    method: named(method),
    period: named(period),
    smoothing,
    window,
    svr: { ...svr, kernel: named(svr?.kernel), tuning: named(svr?.tuning) },
  };
}

export function forecastSeries(request: ForecastRequest): ForecastResponse {
  const { horizon, quantiles, seasonLength, aggregationLevel, aggregationBy } = request;
  if (aggregationBy && aggregationLevel !== undefined) {
    throw new InputError('give aggregation_level or aggregation_by, not both');
  }
  const aggregation = aggregationLevel ?? named<ChoiceScope>(aggregationBy);
  const options = { ...methodOptions(request), horizon, quantiles, seasonLength, aggregation };
  return { forecasts: forecast(seriesOf(request), { ...options, compat: named(request.compat) }) };
}

export function studySeries(request: StudyAggregationRequest): StudyAggregationResponse {
  const { levels, bestLevel, categories, parts } = studyAggregation(toPanel(seriesOf(request)), {
    ...methodOptions(request),
    levels: request.levels.length > 0 ? request.levels : undefined,
    by: named(request.by),
  });
  return {
    levels,
    bestLevel,
    categories: categories.map(({ category, ...table }) => ({ name: category, ...table })),
    parts: parts.map((table, at) => ({ name: request.series[at].id, ...table })),
  };
}
