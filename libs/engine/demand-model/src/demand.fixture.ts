import {
  type DatedQuantities,
  type ForecastPart,
  type PartDemandModel,
  type PartRecord,
  type PartTerms,
  type PlanContext,
  resolveSettings,
  type SizeDistribution,
  toDay,
} from '@sparewise/domain';
import { drawExponential, type Random } from '@sparewise/engine-statistics';
import { meanSize } from './fit/size-tilt';

export const context: PlanContext = {
  settings: resolveSettings(),
  historyStart: toDay('2022-01-01'),
  asOf: toDay('2025-12-31'),
  sites: [{ site: 'S0' }],
};

export function partWith(part: string, usages: DatedQuantities[], terms: Partial<PartTerms> = {}): PartRecord {
  return {
    part,
    centralSite: 'S0',
    sites: usages.map((usage, at) => ({ site: `S${at}`, terms: { unitCost: 10, leadTimeDays: 30, ...terms }, usage })),
  };
}

/** A part whose demand is known for certain: Poisson withdrawals at each site, with these sizes. */
export function knownPart(
  rates: number[],
  sizes: SizeDistribution,
  terms: Partial<PartTerms>,
  more: Partial<PartDemandModel> = {},
): ForecastPart {
  const step = more.step ?? 1;
  const model: PartDemandModel = {
    sites: rates.map((rate) => ({ withdrawalsPerYear: rate, unitsPerYear: rate * meanSize(sizes) * step })),
    step,
    sizes,
    rateUncertainty: 0,
    shareEvidence: 1e9,
    burst: 0,
    crowding: 1,
    booking: { period: 'day', tiesWithinSite: 1, tiesAcrossSites: 1 },
    ...more,
  };
  const usages = rates.map(() => ({ days: [], quantities: [] }));
  return { ...partWith('P', usages, terms), forecast: { profiles: [], model } };
}

export function drawSize(random: Random, { steps, weights }: SizeDistribution): number {
  let left = random() * weights.reduce((total, weight) => total + weight);
  return steps.find((_, at) => (left -= weights[at]) < 0)!;
}

export function poissonUsage(
  random: Random,
  perYear: number,
  size: () => number,
  from = context.historyStart,
  to = context.asOf,
): DatedQuantities {
  const usage: DatedQuantities = { days: [], quantities: [] };
  const gap = () => drawExponential(random, 365.25 / perYear);
  for (let clock = from + gap(); clock < to + 1; clock += gap()) {
    usage.days.push(Math.floor(clock));
    usage.quantities.push(size());
  }
  return usage;
}
