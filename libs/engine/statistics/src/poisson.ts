import { gammaTail, logGamma } from './gamma';

export function poissonProbability(count: number, mean: number): number {
  if (mean === 0) return count === 0 ? 1 : 0;
  return Math.exp(count * Math.log(mean) - mean - logGamma(count + 1));
}

/** The chance of at most `count` events. */
export function poissonCdf(count: number, mean: number): number {
  return count < 0 ? 0 : gammaTail(Math.floor(count) + 1, mean);
}

/** The smallest count that is not exceeded with this probability, which must be below 1. */
export function poissonQuantile(probability: number, mean: number): number {
  let below = -1;
  let above = Math.ceil(mean + 10 * Math.sqrt(mean) + 40);
  while (above - below > 1) {
    const middle = Math.floor((below + above) / 2);
    if (poissonCdf(middle, mean) >= probability) above = middle;
    else below = middle;
  }
  return above;
}
