// Arithmetic on two numbers at once. Each lane rounds as a number on its own does, so the pairing changes no result.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** `condition ? a : b` without a branch, for conditions that the processor could not predict. */
export function choose(condition: bool, a: f64, b: f64): f64 {
  return first(v128.bitselect(both(a), both(b), i64x2.splat(-i64(condition))));
}
