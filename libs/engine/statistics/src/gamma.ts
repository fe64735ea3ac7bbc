/** The natural logarithm of the gamma function for x > 0: Stirling's series, after shifting x past 12. */
export function logGamma(x: number): number {
  let shifted = x;
  let product = 1;
  for (; shifted < 12; shifted++) product *= shifted;
  const inverseSquare = 1 / (shifted * shifted);
  const series =
    (1 / 12 -
      inverseSquare * (1 / 360 - inverseSquare * (1 / 1260 - inverseSquare * (1 / 1680 - inverseSquare / 1188)))) /
    shifted;
  return (shifted - 0.5) * Math.log(shifted) - shifted + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** The regularised upper incomplete gamma function Q(shape, x): the chance that a gamma variable exceeds x. */
export function gammaTail(shape: number, x: number): number {
  if (x <= 0) return 1;
  if (x === Infinity) return 0;
  const scale = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  return x < shape + 1 ? 1 - scale * lowerSeries(shape, x) : scale * upperFraction(shape, x);
}

function lowerSeries(shape: number, x: number): number {
  let term = 1 / shape;
  let sum = term;
  for (let n = 1; term > sum * 1e-16; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction, by Lentz's method. */
function upperFraction(shape: number, x: number): number {
  let denominator = x + 1 - shape;
  let upper = Infinity;
  let lower = 1 / denominator;
  let value = lower;
  for (let n = 1, step = 0; Math.abs(step - 1) > 1e-15; n++) {
    const numerator = n * (shape - n);
    denominator += 2;
    lower = 1 / (denominator + numerator * lower);
    upper = denominator + numerator / upper;
    step = upper * lower;
    value *= step;
  }
  return value;
}
