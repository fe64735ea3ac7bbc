import {
  drawGamma,
  drawNormal,
  drawPoisson,
  hashToUnit,
  logGamma,
  mean,
  normalCdf,
  normalQuantile,
  poissonCdf,
  poissonProbability,
  poissonQuantile,
  seededRandom,
  standardDeviation,
} from '.';

test('the normal distribution matches printed tables, far into the tail', () => {
  expect(normalCdf(1.96)).toBeCloseTo(0.9750021049, 9);
  expect(normalCdf(-6) / 9.865876450377e-10).toBeCloseTo(1, 9);
  expect(normalQuantile(0.95)).toBeCloseTo(1.644853627, 8);
  expect(normalQuantile(0.001)).toBeCloseTo(-3.090232306, 8);
  expect(normalQuantile(0.4999)).toBeCloseTo(-0.00025066283, 9);
});

test('log gamma gives factorials and the root of pi', () => {
  expect(Math.exp(logGamma(11))).toBeCloseTo(3_628_800, 4);
  expect(Math.exp(logGamma(0.5))).toBeCloseTo(Math.sqrt(Math.PI), 12);
});

test.each([0, 0.3, 7, 2500])('the Poisson distribution of mean %d agrees with its summed terms', (rate) => {
  let total = 0;
  let count = -1;
  while (total < 0.95) total += poissonProbability(++count, rate);
  expect(poissonQuantile(0.95, rate)).toBe(count);
  expect(poissonCdf(count, rate)).toBeCloseTo(total, 9);
});

test('draws have the moments of their distributions', () => {
  const random = seededRandom(1);
  const draws = (draw) => Array.from({ length: 40_000 }, draw);
  expect(standardDeviation(draws(() => drawNormal(random)))).toBeCloseTo(1, 1);
  expect(mean(draws(() => drawGamma(random, 0.4)))).toBeCloseTo(0.4, 1);
  expect(mean(draws(() => drawPoisson(random, 3)))).toBeCloseTo(3, 1);
  expect(mean(draws((_, at) => hashToUnit(`P${at}`)))).toBeCloseTo(0.5, 2);
});
