import { List } from './list';

/** Where smoothing starts: at the mean, or as statsforecast does at the first value. */
export function startingLevel(values: List<f64>, count: i32, compat: bool): f64 {
  if (compat) return values[0];
  let total = 0.0;
  for (let at = 0; at < count; at++) total += values[at];
  return total / count;
}

/** level(t) = factor * value(t) + (1 - factor) * level(t - 1), after the first `count` values (Brown 1956). */
export function smooth(values: List<f64>, count: i32, factor: f64, start: f64): f64 {
  const kept = 1 - factor;
  let level = start;
  for (let at = 0; at < count; at++) level = factor * values[at] + kept * level;
  return level;
}
