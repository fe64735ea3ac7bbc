import {
  DAYS_PER_YEAR,
  type PartDemandModel,
  type PartRecord,
  type PlanContext,
  type SiteRecord,
  type SizeDistribution,
} from '@sparewise/domain';
import { rateBound, sizeBound } from './fit/bounds';
import { type BusyEstimate, busyRate, isBusy } from './fit/busy-rate';
import type { DemandPriors } from './fit/fit-priors';
import { historyOf, type PartHistory } from './fit/history';
import { blocksOf } from './fit/rate-filter';
import { type RateEstimate, RateModel } from './fit/rate-model';
import { SiteModel } from './fit/site-model';
import { estimateSizes } from './fit/size-model';
import { meanSize, tiltSizes, tiltToMean } from './fit/size-tilt';
import { withPlanned } from './known-demand';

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
  const model = modelHistory(part, historyOf(part, context), priors, context);
  model.sites = model.sites.map((site, at) => withPlanned(site, part.sites[at], model, context.asOf));
  return model;
}

/** The model without planned demand. */
export function modelHistory(
  part: PartRecord,
  history: PartHistory,
  priors: DemandPriors,
  context: PlanContext,
): PartDemandModel {
  const estimators = estimatorsFor(priors, context);
  const { booking, calibration } = priors;
  const burst = rounded((priors.rates.dynamics.dispersion - 1) / 2);
  const leadTimeDays = Math.max(...part.sites.map(({ terms }) => terms.leadTimeDays));
  const busy = isBusy(history.all, context.asOf)
    ? busyRate(history.all, context, booking, leadTimeDays, burst)
    : undefined;
  const rate = busy ?? estimators.rates.estimate(history, rateBound(history, priors.bounds));
  const failures = part.sites.map(failuresPerYear);
  const isNew = history.all.days.length === 0 && failures.some((units) => units !== undefined);
  const sizes = isNew ? SINGLE_UNITS : partSizes(history, priors, busy);
  const { shares, evidence } = estimators.sites.shares(part, history, busy?.halfLifeDays);
  const sites = shares.map((share, at) => {
    const own = estimators.sites.sizes(history, at, sizes, busy?.halfLifeDays ?? priors.sizes.halfLifeDays);
    const size = meanSize(own ?? sizes) * history.step;
    const perYear = withFailures(rate, share, failures[at], size, history);
    return { withdrawalsPerYear: rounded(perYear), unitsPerYear: rounded(perYear * size), ...(own && { sizes: own }) };
  });
  const crowding = busy ? 1 : calibration.crowding;
  const uncertainty = busy ? calibration.busyUncertainty : calibration.slowUncertainty;
  const rateUncertainty = isNew
    ? 1 / MTTF_EVIDENCE
    : rounded(Math.min(MOST_UNCERTAINTY, rate.uncertainty * uncertainty));
  const shareEvidence = isNew ? SHARES_KNOWN : rounded(evidence);
  return { sites, step: history.step, sizes, rateUncertainty, shareEvidence, burst, crowding, booking };
}

/** A busy part keeps its own mean size, and takes only the shape from its class. */
function partSizes(history: PartHistory, priors: DemandPriors, busy?: BusyEstimate): SizeDistribution {
  const most = sizeBound(history, priors.bounds);
  if (!busy) return tiltSizes(estimateSizes(history, priors.sizes, most), priors.calibration.sizeTilt);
  const own = {
    ...priors.sizes,
    halfLifeDays: busy.halfLifeDays,
    novelty: Math.min(BUSY_NOVELTY, priors.sizes.novelty),
  };
  return tiltToMean(estimateSizes(history, own, most), busy.meanSize / history.step);
}

const BUSY_NOVELTY = 8;
const SHARES_KNOWN = 1000;
const SINGLE_UNITS: SizeDistribution = { steps: [1], weights: [1] };
/** A stated MTTF counts as much as this many observed failures. */
const MTTF_EVIDENCE = 4;
/** A rate that is less certain than this is mostly near zero, and a gamma distribution would misplace the rest. */
const MOST_UNCERTAINTY = 2;

function rounded(value: number): number {
  const scale = value >= 1 ? 1e4 : 1e7;
  return Math.round(value * scale) / scale;
}

function failuresPerYear({ terms: { installedBase, mttfDays } }: SiteRecord): number | undefined {
  return installedBase !== undefined && mttfDays ? (installedBase * DAYS_PER_YEAR) / mttfDays : undefined;
}

/** A part with no history fails as its MTTF says. Its own withdrawals then take over, as in a gamma-Poisson update. */
function withFailures(
  rate: RateEstimate,
  share: number,
  failures: number | undefined,
  size: number,
  { all }: PartHistory,
): number {
  const seen = rate.perYear * share;
  if (failures === undefined) return seen;
  if (all.days.length === 0) return failures / size;
  if (failures === 0) return seen;
  const evidence = share * Math.min(all.days.length, 1 / rate.uncertainty);
  return (MTTF_EVIDENCE + evidence) / ((MTTF_EVIDENCE * size) / failures + evidence / seen);
}
