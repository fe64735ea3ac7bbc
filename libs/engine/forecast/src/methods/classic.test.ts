import { drawPoisson, poissonQuantile, seededRandom } from '@sparewise/engine-statistics';
import { installedBaseDemand } from '..';
import { forecastOf, zeros } from '../series.fixture';
import { demandQuantile } from '../spread';
import expected from '../peer-values.json';

test.each(Object.entries(expected.statsforecast.means))('%s gives the numbers of statsforecast', (method, means) => {
  expected.statsforecast.series.forEach((values, at) => {
    const [mean] = forecastOf(values, { method, compat: 'statsforecast' }).mean;
    expect(Math.abs(mean - means[at])).toBeLessThanOrEqual(1e-5 * means[at]);
  });
});

test('modified SBA lengthens its interval only once a demand is overdue', () => {
  const after = (empty) => forecastOf([0, 4, ...zeros(empty)], { method: 'modified-sba' }).mean[0];
  expect([1, 2, 3, 4].map(after)).toEqual([1.9, 1.9, 1.80952, 1.65939].map((value) => expect.closeTo(value, 5)));
});

test('the bootstrap agrees with sampling its chain and its jittered sizes', () => {
  // Demand is followed by demand once in three times, and an empty period is in three of five.
  const values = [0, 9, 0, 0, 16, 25, 0, 0, 9];
  const sizes = [9, 16, 25, 9];
  const random = seededRandom(2);
  const draws = Array.from({ length: 40_000 }, () => {
    const first = random() < 1 / 3;
    if (random() >= (first ? 1 / 3 : 3 / 5)) return 0;
    const size = sizes[Math.floor(random() * 4)];
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const jittered = 1 + Math.floor(size + normal * Math.sqrt(size));
    return jittered > 0 ? jittered : size;
  }).sort((a, b) => a - b);
  const { mean, quantiles } = forecastOf(values, { method: 'bootstrap', horizon: 2, quantiles: [0.4, 0.9] });
  expect(mean[1] / (draws.reduce((a, b) => a + b) / draws.length)).toBeCloseTo(1, 1);
  expect(quantiles[0].values[1]).toBe(0);
  expect(Math.abs(quantiles[1].values[1] - draws[36_000])).toBeLessThanOrEqual(1);
});

test('the negative binomial follows a recent rise, and is damped back toward the long-run mean', () => {
  const { mean } = forecastOf([...zeros(20).fill(1), 6, 7, 6, 8], { method: 'negative-binomial', horizon: 200 });
  expect(mean[0]).toBeGreaterThan(4);
  expect(mean[199]).toBeCloseTo(47 / 24, 0);
});

test('quantiles from a mean and a variance match those of known distributions', () => {
  expect(demandQuantile(0.95, 3, 3, true)).toBe(poissonQuantile(0.95, 3));
  // Geometric with mean 4: the chance of more than k is 0.8 to the power of k + 1.
  expect(demandQuantile(0.9, 4, 20, true)).toBe(10);
  expect(demandQuantile(0.9, 2, 4, false)).toBeCloseTo(2 * Math.log(10), 5);
  // Chi-squared with 1 and 30 degrees of freedom.
  expect(demandQuantile(0.95, 1, 2, false)).toBeCloseTo(3.841, 3);
  expect(demandQuantile(0.95, 30, 60, false)).toBeCloseTo(43.77, 1);
});

describe('a growing installed base', () => {
  const base = { failuresPerUnitYear: 0.5, initialUnits: 1, unitsAddedPerYear: 4 };

  test('has the rates of Eq. 3-5, which add up to Eq. 3-4', () => {
    const intervals = installedBaseDemand(base, { years: 3, intervals: 3 });
    expect(intervals.map(({ unitsPerYear }) => unitsPerYear)).toEqual([1.5, 3.5, 5.5]);
    expect(intervals.reduce((total, { units }) => total + units, 0)).toBe(0.5 * 3 + (0.5 * 4 * 3 ** 2) / 2);
  });

  test('fails as often as simulated units do', () => {
    const random = seededRandom(3);
    let failures = 0;
    for (let run = 0; run < 5000; run++) {
      failures += drawPoisson(random, 0.5 * 3);
      for (let added = drawPoisson(random, 12); added > 0; added--) failures += drawPoisson(random, 0.5 * 3 * random());
    }
    expect(failures / 5000 / installedBaseDemand(base, { years: 3, intervals: 1 })[0].units).toBeCloseTo(1, 1);
  });

  test('is fitted to a history that grows, and held level on one that falls', () => {
    const options = { method: 'installed-base', horizon: 2 };
    expect(forecastOf([1.5, 3.5, 5.5], options).mean).toEqual([7.5, 9.5]);
    expect(forecastOf([6, 4, 2], options).mean).toEqual([4, 4]);
  });
});
