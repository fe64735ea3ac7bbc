import {
  DAYS_PER_YEAR,
  type DatedQuantities,
  type PartDemandModel,
  type PartRecord,
  type PlanContext,
  type SiteDemandModel,
  type SiteRecord,
  type SizeDistribution,
} from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { busyRate, isBusy } from './fit/busy-rate';
import type { DemandPriors } from './fit/fit-priors';
import { historyOf, type PartHistory, toSteps } from './fit/history';
import { blocksOf } from './fit/rate-filter';
import { type RateEstimate, RateModel } from './fit/rate-model';
import { blendSizes, SiteModel } from './fit/site-model';
import { compactSizes, estimateSizes, ownSizes } from './fit/size-model';

interface Estimators {
  historyStart: number;
  asOf: number;
  rates: RateModel;
  sites: SiteModel;
}

/** The tables that priors give take longer to make than a part takes to model, so they are kept with the priors. */
const prepared = new WeakMap<DemandPriors, Estimators>();

function estimatorsFor(priors: DemandPriors, context: PlanContext): Estimators {
  const { historyStart, asOf } = context;
  const known = prepared.get(priors);
  if (known?.asOf === asOf && known.historyStart === historyStart) return known;
  const made = {
    historyStart,
    asOf,
    rates: new RateModel(priors.rates, blocksOf(context)),
    sites: new SiteModel(priors.sites, asOf),
  };
  prepared.set(priors, made);
  return made;
}

/**
 * The part's future demand as withdrawals times size, each drawn toward similar parts, and split between its sites.
 * Failure rates and planned demand are added where the part has them.
 */
export function modelPart(part: PartRecord, priors: DemandPriors, context: PlanContext): PartDemandModel {
  const estimators = estimatorsFor(priors, context);
  const history = historyOf(part, context);
  const burst = (priors.rates.dynamics.dispersion - 1) / 2;
  const leadTimeDays = Math.max(...part.sites.map(({ terms }) => terms.leadTimeDays));
  const busy = isBusy(history.all, context.asOf)
    ? busyRate(history.all, context, priors.booking, leadTimeDays, burst)
    : undefined;
  const rate = busy ?? estimators.rates.estimate(history);
  const halfLifeDays = busy?.halfLifeDays ?? priors.sizes.halfLifeDays;
  const failures = part.sites.map(failuresPerYear);
  const isNew = history.all.days.length === 0 && failures.some((units) => units !== undefined);
  const sizes = isNew ? SINGLE_UNITS : estimateSizes(history, priors.sizes, halfLifeDays);
  const { shares, evidence } = estimators.sites.shares(part, history, busy?.halfLifeDays);
  const sites = part.sites.map((site, at) => {
    const own = estimators.sites.sizes(history, at, sizes, halfLifeDays);
    const meanSize = meanOf(own ?? sizes) * history.step;
    const perYear = withFailures(rate, shares[at], failures[at], meanSize, history);
    const usual = {
      withdrawalsPerYear: rounded(perYear),
      unitsPerYear: rounded(perYear * meanSize),
      ...(own && { sizes: own }),
    };
    return site.planned ? withPlanned(usual, dueSoon(site, site.planned, context), sizes, history.step) : usual;
  });
  const rateUncertainty = isNew ? 1 / MTTF_EVIDENCE : rounded(Math.min(MOST_UNCERTAINTY, rate.uncertainty));
  return {
    sites,
    step: history.step,
    sizes,
    rateUncertainty,
    shareEvidence: isNew ? 1000 : rounded(evidence),
    burst: rounded(burst),
    booking: priors.booking,
  };
}

/** The model with one site's demand set to this many units a year, by changing how often it is withdrawn. */
export function withYearlyDemand(model: PartDemandModel, siteIndex: number, unitsPerYear: number): PartDemandModel {
  const { sizes } = model.sites[siteIndex];
  const withdrawalsPerYear = unitsPerYear / (meanOf(sizes ?? model.sizes) * model.step);
  return {
    ...model,
    sites: model.sites.with(siteIndex, { withdrawalsPerYear, unitsPerYear, ...(sizes && { sizes }) }),
  };
}

const SINGLE_UNITS: SizeDistribution = { steps: [1], weights: [1] };
/** A stated MTTF counts as much as this many observed failures. */
const MTTF_EVIDENCE = 4;
/** A rate that is less certain than this is mostly near zero, and a gamma distribution would misplace the rest. */
const MOST_UNCERTAINTY = 2;

function rounded(value: number): number {
  const scale = value >= 1 ? 1e4 : 1e7;
  return Math.round(value * scale) / scale;
}

function meanOf({ steps, weights }: SizeDistribution): number {
  return steps.reduce((total, size, at) => total + size * weights[at], 0) / sum(weights);
}

function failuresPerYear({ terms: { installedBase, mttfDays } }: SiteRecord): number | undefined {
  return installedBase !== undefined && mttfDays ? (installedBase * DAYS_PER_YEAR) / mttfDays : undefined;
}

/** A part with no history fails as its MTTF says. Its own withdrawals then take over, as in a gamma-Poisson update. */
function withFailures(
  rate: RateEstimate,
  share: number,
  failures: number | undefined,
  meanSize: number,
  { all }: PartHistory,
): number {
  const seen = rate.perYear * share;
  if (failures === undefined) return seen;
  if (all.days.length === 0) return failures / meanSize;
  if (failures === 0) return seen;
  const evidence = share * Math.min(all.days.length, 1 / rate.uncertainty);
  return (MTTF_EVIDENCE + evidence) / ((MTTF_EVIDENCE * meanSize) / failures + evidence / seen);
}

/** What is planned for the year ahead, or for the lead time where that is longer. */
function dueSoon(
  { terms }: SiteRecord,
  { days, quantities }: DatedQuantities,
  { asOf }: PlanContext,
): DatedQuantities & { years: number } {
  const horizon = Math.max(DAYS_PER_YEAR, terms.leadTimeDays);
  const due = (_: number, at: number): boolean => days[at] > asOf && days[at] <= asOf + horizon && quantities[at] > 0;
  return { days: days.filter(due), quantities: quantities.filter(due), years: horizon / DAYS_PER_YEAR };
}

function withPlanned(
  usual: SiteDemandModel,
  planned: DatedQuantities & { years: number },
  partSizes: SizeDistribution,
  step: number,
): SiteDemandModel {
  if (planned.days.length === 0) return usual;
  const lines = planned.days.length / planned.years;
  const plannedPerYear = rounded(sum(planned.quantities.map((size) => toSteps(size, step) * step)) / planned.years);
  const withdrawalsPerYear = rounded(usual.withdrawalsPerYear + lines);
  const sizes = blendSizes(
    usual.sizes ?? partSizes,
    compactSizes(ownSizes(planned, step, Infinity), []),
    Math.min(1, lines / withdrawalsPerYear),
  );
  return { withdrawalsPerYear, unitsPerYear: rounded(usual.unitsPerYear + plannedPerYear), sizes, plannedPerYear };
}
