import type { ForecastPart, PartRecord, PlanContext } from '@sparewise/domain';
import { DemandModeller, type DemandPriors, fitPriors, withYearlyDemand } from '@sparewise/engine-demand-model';
import { fitForecaster, type ForecasterFit, partProfiler } from '@sparewise/engine-forecast';
import { currentParts } from './current-parts';

/** What forecasting learns from the whole catalogue, once a review. */
export interface DemandSurvey {
  priors: DemandPriors;
  forecaster: ForecasterFit;
}

export function surveyDemand(parts: Iterable<PartRecord>, context: PlanContext): DemandSurvey {
  const current = currentParts(parts);
  return { priors: fitPriors(current, context), forecaster: fitForecaster(current, context) };
}

/** Where the review names a forecasting method, that sets the rate, and the pooled model gives the spread around it. */
export function forecastParts(parts: PartRecord[], survey: DemandSurvey, context: PlanContext): ForecastPart[] {
  const modeller = new DemandModeller(survey.priors, context);
  const profile = partProfiler(survey.forecaster, context);
  return parts.map((part) => {
    const profiles = profile(part);
    let model = modeller.model(part);
    profiles.forEach(({ method, unitsPerYear }, at) => {
      if (part.supersededBy !== undefined) model = withYearlyDemand(model, at, 0);
      else if (method !== undefined) model = withYearlyDemand(model, at, unitsPerYear);
    });
    // A spread that adds a key would give each part a hidden class of its own, which slows all code that reads it.
    return Object.assign({}, part, { forecast: { profiles, model } });
  });
}

export function forecastCatalogue(parts: PartRecord[], context: PlanContext): ForecastPart[] {
  return forecastParts(parts, surveyDemand(parts, context), context);
}
