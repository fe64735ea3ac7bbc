import type { NetworkOptions } from '@sparewise/domain';
import { logGamma, poissonProbability } from '@sparewise/engine-statistics';

export type PipelineModel = NetworkOptions['model'];

/** The number of units on their way to a stock point: in transit, in repair, on order or waiting upstream. */
export interface Pipeline {
  mean: number;
  variance: number;
}

export interface StockOutlook {
  onHand: number;
  backorders: number;
  backorderVariance: number;
  /** The share of demands met at once. */
  fillRate: number;
}

/** A variance this close to the mean counts as Poisson. */
export const POISSON_RATIO = 1 + 1e-7;
/** From here on Stirling's formula keeps more digits than a difference of two log-gammas. */
const STIRLING_SHAPE = 1e5;

function probability(count: number, { mean, variance }: Pipeline): number {
  if (mean === 0 || variance <= mean * POISSON_RATIO) return poissonProbability(count, mean);
  const shape = (mean * mean) / (variance - mean);
  const failure = 1 - mean / variance;
  let ways = logGamma(shape + count) - logGamma(shape);
  // Near the Poisson limit the shape is huge, and that difference loses its digits.
  if (shape > STIRLING_SHAPE) ways = (shape + count - 0.5) * Math.log1p(count / shape) + count * (Math.log(shape) - 1);
  return Math.exp(ways - logGamma(count + 1) + shape * Math.log1p(-failure) + count * Math.log(failure));
}

/**
 * What an (S-1, S) level gives in the steady state (Sherbrooke 1968). The pipeline is Poisson, or negative binomial
 * where its variance exceeds its mean. Terms are formed from logarithms and summed on the side of the level away from
 * the mean, so that neither a long pipeline nor a deep stock loses digits.
 */
export function stockOutlook(level: number, pipeline: Pipeline): StockOutlook {
  const excess = pipeline.mean - level;
  const step = excess > 0 ? -1 : 1;
  let chance = 0;
  let first = 0;
  let second = 0;
  for (let count = step < 0 ? level - 1 : level; count >= 0; count += step) {
    const term = probability(count, pipeline);
    const distance = Math.abs(count - level);
    chance += term;
    first += term * distance;
    second += term * distance * distance;
    if (term <= (chance * Number.EPSILON) / 2) break;
  }
  if (step > 0) {
    const fillRate = level === 0 ? 0 : 1 - chance;
    return { onHand: first - excess, backorders: first, backorderVariance: second - first * first, fillRate };
  }
  const backorderVariance = pipeline.variance - second - first * (first + 2 * excess);
  return { onHand: first, backorders: first + excess, backorderVariance, fillRate: chance };
}

export function poissonPipeline(mean: number): Pipeline {
  return { mean, variance: mean };
}

/**
 * The pipeline of a site with `ownUnits` on their way that makes `share` of its depot's demand, and so owns that
 * share of the depot's backorders. METRIC takes it as Poisson; VARI-METRIC carries the depot's variance down.
 */
export function pipelineBelow(
  depot: Pick<StockOutlook, 'backorders' | 'backorderVariance'>,
  { share, ownUnits }: { share: number; ownUnits: number },
  model: PipelineModel,
): Pipeline {
  const mean = ownUnits + share * depot.backorders;
  if (model === 'metric') return poissonPipeline(mean);
  return { mean, variance: mean + share * share * Math.max(0, depot.backorderVariance - depot.backorders) };
}

/** The share of machines that wait for no part, where backorders fall on machines at random. */
export function availability(backorders: number, machines: number): number {
  return backorders === 0 ? 1 : Math.exp(-backorders / machines);
}
