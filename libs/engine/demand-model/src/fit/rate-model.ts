import { type BookingPattern, DAYS_PER_YEAR, PERIOD_DAYS } from '@sparewise/domain';
import type { PartHistory } from './history';
import { blankRows, climb, exponentiate, fitPeerGroups, groupOf, normalised, type PeerGroups } from './peer-groups';
import {
  type Blocks,
  BLOCKS_AHEAD,
  countsByBlock,
  emissionOf,
  filtersFor,
  type RateDynamics,
  type RateFilter,
  RATES,
} from './rate-filter';
import { dot, poissonRegression } from './regression';

export interface RatePriors {
  groups: PeerGroups;
  dynamics: RateDynamics;
  /** What a backtest found that the filter gets wrong, as coefficients of `signsOf`. Empty without a backtest. */
  correction: number[];
}

export interface RateEstimate {
  perYear: number;
  /** Variance of the true rate over the square of `perYear`. */
  uncertainty: number;
}

const BROAD_PRIOR = normalised(RATES.map((rate) => Math.exp(-((Math.log(rate) / 2) ** 2) / 2)));
const PARTS_FOR_DYNAMICS = 800;

interface Counted {
  counts: number[];
  traits: number[];
}

/** Fits how often the catalogue's parts are withdrawn, how their rates move, and what a backtest says is left over. */
export function fitRates(histories: PartHistory[], blocks: Blocks, booking: BookingPattern): RatePriors {
  const parts = histories.map(({ all, traits }) => ({ counts: countsByBlock(all.days, blocks), traits }));
  const totals =
    booking.tiesWithinSite === 0 &&
    booking.period !== 'day' &&
    (booking.tiesAcrossSites === 0 || histories.every(({ bySite }) => bySite.length === 1));
  const slots = totals ? Math.max(1, Math.round(blocks.days / PERIOD_DAYS[booking.period])) : undefined;
  const usual: RateDynamics = { drift: 0.15, renewal: 0.01, dispersion: 1, ...(slots && { slots }) };
  const groups = fitGroups(parts, usual, blocks);
  const dynamics = fitDynamics(parts.slice(0, PARTS_FOR_DYNAMICS), groups, usual, blocks);
  return { groups, dynamics, correction: fitCorrection(parts, { groups, dynamics, correction: [] }, blocks) };
}

function fitGroups(parts: Counted[], dynamics: RateDynamics, blocks: Blocks): PeerGroups {
  const logs = emissionOf(dynamics, blocks.days).chances.map((row) => row.map(Math.log));
  const likelihoods = blankRows(parts.length, RATES.length);
  const evidence = parts.map(({ counts, traits }, at) => {
    const likelihood = likelihoods[at];
    let total = 0;
    for (const count of counts) {
      const row = logs[count];
      for (let state = 0; state < row.length; state++) likelihood[state] += row[state];
      total += count;
    }
    return { traits, value: Math.log1p(total), likelihood: exponentiate(likelihood) };
  });
  return fitPeerGroups(evidence, BROAD_PRIOR);
}

const CHOICES = { dispersion: [1, 1.2, 1.5, 2, 3], drift: [0.02, 0.15, 0.4, 0.8], renewal: [0.001, 0.01, 0.03, 0.08] };
/** The log-likelihood that a value must gain over the usual one, so that a few parts do not lead far from it. */
const PROOF_NEEDED = 2;

/** One setting at a time, by the likelihood of each block given the blocks before it. */
function fitDynamics(parts: Counted[], groups: PeerGroups, usual: RateDynamics, blocks: Blocks): RateDynamics {
  const groupIndexes = parts.map(({ traits }) => groupOf(groups, traits));
  let best = usual;
  for (const name of ['dispersion', 'drift', 'renewal'] as const) {
    if (name === 'dispersion' && usual.slots) continue;
    const candidates = CHOICES[name].map((value) => ({ ...best, [name]: value }));
    best = climb(candidates, CHOICES[name].indexOf(usual[name]), (dynamics) => {
      const filters = filtersFor(groups.priors, dynamics, blocks);
      const start = dynamics[name] === usual[name] ? PROOF_NEEDED : 0;
      return parts.reduce((total, { counts }, at) => total + filters[groupIndexes[at]].follow(counts), start);
    });
  }
  return best;
}

/** What sets a part apart beyond the filter's rate: never used, used once, and used lately. They fade as use grows. */
function signsOf(counts: number[], blocks: number, perYear: number): number[] {
  let total = 0;
  for (let block = 0; block < blocks; block++) total += counts[block];
  const thin = 1 / (1 + (total / 15) ** 2);
  return [
    thin,
    Number(total === 0),
    Number(total === 1),
    thin * Math.log(perYear + 0.1),
    thin * Number(counts[blocks - 1] > 0),
  ];
}

const CORRECTION_RIDGE = 30;

/** Forecasts the history's last year, and the year that ends half a year earlier, from what came before each. */
function fitCorrection(parts: Counted[], priors: RatePriors, blocks: Blocks): number[] {
  const ahead = Math.min(BLOCKS_AHEAD, Math.floor(blocks.count / 2));
  if (ahead === 0 || parts.length === 0) return [];
  const origins = [blocks.count - ahead, blocks.count - ahead - 2].filter((origin) => origin >= ahead);
  const filters = filtersFor(priors.groups.priors, priors.dynamics, blocks);
  const [signs, seen, expected]: [number[][], number[], number[]] = [[], [], []];
  for (const { counts, traits } of parts) {
    const filter = filters[groupOf(priors.groups, traits)];
    for (const origin of origins) {
      filter.follow(counts, origin);
      const { perYear } = filter.outlook();
      signs.push(signsOf(counts, origin, perYear));
      seen.push(counts.slice(origin, origin + ahead).reduce((total, count) => total + count));
      expected.push((perYear * ahead * blocks.days) / DAYS_PER_YEAR);
    }
  }
  return poissonRegression(signs, seen, expected, CORRECTION_RIDGE);
}

/** Estimates rates under fitted priors. */
export class RateModel {
  private readonly filters: RateFilter[];

  constructor(
    private readonly priors: RatePriors,
    private readonly blocks: Blocks,
  ) {
    this.filters = filtersFor(priors.groups.priors, priors.dynamics, blocks);
  }

  estimate({ all, traits }: PartHistory, mostPerYear: number): RateEstimate {
    const { groups, correction } = this.priors;
    const filter = this.filters[groupOf(groups, traits)];
    const counts = countsByBlock(all.days, this.blocks);
    filter.follow(counts);
    const { perYear, uncertainty } = filter.outlook();
    return {
      perYear: Math.min(mostPerYear, perYear * Math.exp(dot(correction, signsOf(counts, counts.length, perYear)))),
      uncertainty,
    };
  }
}
