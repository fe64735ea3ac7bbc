import { Fit, HIGHEST, LOWEST } from './fit';

export const GOLDEN_RATIO = (sqrt<f64>(5) + 1) / 2;

function squaredError(fit: Fit, count: i32, factor: f64): f64 {
  const values = fit.values;
  const kept = 1 - factor;
  let level = fit.start;
  let total = 0.0;
  for (let at = 0; at < count; at++) {
    const value = values[at];
    total += (value - level) * (value - level);
    level = factor * value + kept * level;
  }
  return total;
}

/**
 * Narrows the fit's bracket to this width by the golden-section search (Kiefer 1953), and guesses its middle. It stops
 * at a tie, as statsforecast's does, which settles series that any factor fits. It returns whether it met one.
 */
export function narrow(fit: Fit, count: i32, width: f64): bool {
  let low = LOWEST;
  let high = HIGHEST;
  let left = high - (high - low) / GOLDEN_RATIO;
  let right = low + (high - low) / GOLDEN_RATIO;
  let leftError = squaredError(fit, count, left);
  let rightError = squaredError(fit, count, right);
  while (high - low >= width && leftError !== rightError) {
    if (leftError < rightError) {
      high = right;
      right = left;
      rightError = leftError;
      left = high - (high - low) / GOLDEN_RATIO;
      leftError = squaredError(fit, count, left);
    } else {
      low = left;
      left = right;
      leftError = rightError;
      right = low + (high - low) / GOLDEN_RATIO;
      rightError = squaredError(fit, count, right);
    }
  }
  fit.low = low;
  fit.high = high;
  fit.factor = (low + high) / 2;
  return leftError === rightError;
}
