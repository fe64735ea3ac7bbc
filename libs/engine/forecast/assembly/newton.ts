// Newton's method on the slope of the squared error, by the recurrences that tuned-smoothing.ts states.
import { chainIf, FACTOR_TOLERANCE, Fit, partnerOf } from './fit';
import { both, choose, first, minus, plus, second, times } from './lanes';
import { smooth } from './smoothing';

/** A Newton step below this is the last. On random series it keeps the level within a millionth of the full search's. */
const LAST_STEP = 5e-5;

/** Takes the step, or halves the bracket where the step would leave it. It returns whether another pass is needed. */
function advance(fit: Fit, count: i32, slope: f64, curvature: f64, step: f64, levelAfterStep: f64): bool {
  const low = choose(slope < 0, fit.factor, fit.low);
  const high = choose(slope < 0, fit.high, fit.factor);
  const stepped = fit.factor + step;
  fit.low = low;
  fit.high = high;
  fit.factor = choose(bool(i32(stepped > low) & i32(stepped < high)), stepped, (low + high) / 2);
  fit.level = max(0, levelAfterStep);
  const isLast = bool(i32(curvature > 0) & i32(abs(step) < LAST_STEP));
  if (high - low > FACTOR_TOLERANCE || isLast) return !isLast;
  fit.level = smooth(fit.values, count, fit.factor, fit.start);
  return false;
}

/** One pass over two fits, or over one in both lanes. Those that need another join the chain, which is returned. */
function pass(one: Fit, other: Fit, count: i32, chain: Fit | null): Fit | null {
  const kept = minus(both(1), f64x2(one.factor, other.factor));
  const oneValues = one.values;
  const otherValues = other.values;
  let previous = f64x2(one.start, other.start);
  // prettier-ignore
  let error = both(0), shift = both(0), bend = both(0), slope = both(0), curvature = both(0);
  for (let at = 0; at < count; at++) {
    const value = f64x2(oneValues[at], otherValues[at]);
    bend = minus(times(kept, bend), plus(shift, shift));
    shift = minus(times(kept, shift), error);
    error = plus(times(kept, error), minus(value, previous));
    previous = value;
    slope = plus(slope, times(error, shift));
    curvature = plus(curvature, plus(times(shift, shift), times(error, bend)));
  }
  // The last step is applied to the last error, not run again: e + step * (e' + step * e'' / 2).
  const step = f64x2.div(f64x2.neg(slope), curvature);
  const lastError = plus(error, times(step, plus(shift, times(times(step, bend), both(0.5)))));
  const level = minus(previous, times(minus(kept, step), lastError));
  const open = chainIf(advance(one, count, first(slope), first(curvature), first(step), first(level)), one, chain);
  if (other === one) return open;
  return chainIf(advance(other, count, second(slope), second(curvature), second(step), second(level)), other, open);
}

/** Finds the level at the minimum within each fit's bracket. */
export function descend(chain: Fit | null, count: i32): void {
  while (chain) {
    let open: Fit | null = null;
    while (chain) {
      const one: Fit = chain;
      const other = partnerOf(one);
      chain = other.next;
      open = pass(one, other, count, open);
    }
    chain = open;
  }
}
