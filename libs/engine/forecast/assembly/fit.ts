import { List } from './list';

/** statsforecast's range for the smoothing factor. */
export const LOWEST = 0.1;
export const HIGHEST = 0.3;
/** Factors closer than this are the same. */
export const FACTOR_TOLERANCE = 1e-9;

/** Values whose smoothing factor is being tuned. */
@unmanaged
export class Fit {
  values: List<f64>;
  /** The next in a chain of fits with equally many values. */
  next: Fit | null;
  start: f64;
  /** The best factor lies from `low` to `high`, and `factor` is the present guess at it. */
  low: f64;
  high: f64;
  factor: f64;
  /** The result: the final level at the best factor. */
  level: f64;
}

/** The chain with the fit at its head if the condition holds, and otherwise as it was. It takes no branch. */
export function chainIf(condition: bool, fit: Fit, chain: Fit | null): Fit | null {
  fit.next = chain;
  return changetype<Fit | null>(select(changetype<usize>(fit), changetype<usize>(chain), condition));
}

/** The fit that shares a pass with this one: the next in its chain, or at the end the same again. */
export function partnerOf(fit: Fit): Fit {
  const next = fit.next;
  return next ? next : fit;
}
