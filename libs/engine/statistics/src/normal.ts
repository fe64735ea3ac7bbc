import { gammaTail } from './gamma';

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The chance that a standard normal variable is at most z. */
export function normalCdf(z: number): number {
  const tail = gammaTail(0.5, (z * z) / 2) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** The z below which this share of a standard normal variable lies, by Newton's method on the log of the tail. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability <= 0) return -Infinity;
  let z = -Math.sqrt(-2 * Math.log(probability));
  for (let step = Infinity; Math.abs(step) > 1e-12; z -= step) {
    const tail = normalCdf(z);
    step = (Math.log(tail / probability) * tail) / normalDensity(z);
  }
  return z;
}
