import type { Random } from './random';

/** A standard normal draw (Box and Muller 1958). */
export function drawNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function drawExponential(random: Random, mean: number): number {
  return -mean * Math.log(1 - random());
}

/** A gamma draw of scale 1 (Marsaglia and Tsang 2000). */
export function drawGamma(random: Random, shape: number): number {
  if (shape < 1) return drawGamma(random, shape + 1) * random() ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const normal = drawNormal(random);
    const cube = (1 + normal / Math.sqrt(9 * d)) ** 3;
    if (cube > 0 && Math.log(random()) < normal ** 2 / 2 + d - d * cube + d * Math.log(cube)) return d * cube;
  }
}

/** A Poisson draw, by counting arrivals. Its time grows with the mean. */
export function drawPoisson(random: Random, mean: number): number {
  let count = 0;
  for (let clock = drawExponential(random, 1); clock < mean; clock += drawExponential(random, 1)) count++;
  return count;
}
