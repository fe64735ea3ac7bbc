import { drawNormal, seededRandom } from '@sparewise/engine-statistics';
import { normalityPValue } from './normality';

const series = (length, value) => Array.from({ length }, (_, at) => value(at));

test.each([
  [0.906481, series(36, (i) => ((i * 37) % 23) + ((i * 11) % 17))],
  [0.1479425, series(12, (i) => i * i)],
  [0.00780494, series(75, (i) => (i * 37) % 101)],
  [7.288218e-12, [...Array(33).fill(0), 2, 4, 6]],
])('gives the p-value %d of scipy.stats.shapiro', (expected, values) => {
  expect(normalityPValue(values) / expected).toBeCloseTo(1, 4);
});

test('rejects one normal sample in twenty at the 5% level', () => {
  const random = seededRandom(3);
  const rejected = series(4000, () => normalityPValue(series(36, () => drawNormal(random)))).filter((p) => p < 0.05);
  expect(Math.abs(rejected.length / 4000 - 0.05)).toBeLessThan(0.01);
});

test('has no verdict on few or constant values', () => {
  expect([normalityPValue([1, 2, 3]), normalityPValue(Array(20).fill(4))]).toEqual([undefined, undefined]);
});
