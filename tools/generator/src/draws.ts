import { drawNormal, type Random } from '@sparewise/engine-statistics';

/** A right-skewed draw around a median. `spread` is the deviation of its logarithm. */
export function drawSkewed(random: Random, median: number, spread: number): number {
  return median * Math.exp(spread * drawNormal(random));
}

export function drawOne<T>(random: Random, choices: readonly T[]): T {
  return choices[Math.floor(random() * choices.length)];
}
