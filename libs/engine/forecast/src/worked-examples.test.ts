// The examples in the models' comments. Those of the installed base are in methods/classic.test.ts.
import { forecast } from '.';
import { Scorecard } from './accuracy';
import { Hurdle } from './learned/hurdle';
import { trialWeight } from './methods/auto';
import { Season } from './methods/season';
import { smooth } from './methods/smoothing';
import { findOutliers } from './outliers';
import { toPanel } from './panel';
import { patternOf } from './pattern';
import { Series } from './series';
import { forecastOf, zeros } from './series.fixture';
import { SupportVectorRegression } from './svr/regression';

const SPARSE = [0, 4, 0, 0, 0, 8];
const SWINGING = [0, 4, 0, 4];
const SEASONAL = [1, 3, 1, 3, 1, 3, 1, 3];

const near = (values) => values.map((value) => expect.closeTo(value, 3));
const seriesOf = (values) => new Series().load(toPanel([{ values }]), 0);

test.each([
  ['ses', 4.15625],
  ['croston', 6.5 / 3.25],
  ['croston-tuned', 6.02 / 3.01],
  ['sba', 0.75 * 2],
  ['modified-sba', (0.75 * 6.5) / 3.375],
  ['tsb', (103 / 192) * 6.5],
  ['adida', 6.02 / 3],
  ['imapa', (2.125 + 2.02 + 2.007) / 3],
])('after 0, 4, 0, 0, 0, 8, %s forecasts %d', (method, rate) => {
  expect(forecastOf(SPARSE, { method, smoothing: 0.5 }).mean).toEqual(near([rate]));
});

test.each([
  ['moving-average', [9, 1, 0, 5], { window: 3 }, [2]],
  ['ses', SPARSE, { smoothing: 0.5, aggregation: 3 }, [6.5 / 3]],
  ['trend', [1, 2, 3, 4, 5, 6, 7, 8], {}, [8.987, 9.96]],
  ['seasonal', SEASONAL, { seasonLength: 2 }, [1, 3]],
  ['bootstrap', [0, 9, 0, 0, 9], {}, [0, 6.333, 2.111]],
  ['learned', SWINGING, {}, [0.5093 * 4]],
])('%s carries on %j with %j as %j', (method, values, options, means) => {
  expect(forecastOf(values, { method, horizon: means.length, ...options }).mean).toEqual(near(means));
});

test.each(['negative-binomial', 'moving-average'])('after 0, 4, 0, 4, %s has the mean 2 and 5 at 0.9', (method) => {
  const { mean, quantiles } = forecastOf(SWINGING, { method, quantiles: [0.863, 0.865, 0.9, 0.907] });
  expect([mean, ...quantiles.map(({ values }) => values)].flat()).toEqual([2, 4, 5, 5, 6]);
});

test('pooled forecasts about 2 where every series has 4 in every second month', () => {
  const catalogue = zeros(20).map((_, index) => ({ values: zeros(36).map((_, at) => 4 * ((index + at) % 2)) }));
  expect(Math.abs(forecast(catalogue, { method: 'pooled', horizon: 1 })[0].mean[0] - 2)).toBeLessThan(0.2);
});

test('from 4, the values 6 and 0 at a factor of 0.5 smooth to 2.5', () => {
  expect(smooth(Float64Array.of(6, 0), 2, 0.5, 4)).toBe(2.5);
});

test('tuned smoothing follows a rise at its highest factor', () => {
  expect(forecastOf([1, 2, 3], { method: 'adida', compat: 'statsforecast' }).mean[0]).toBeCloseTo(1.81, 9);
});

test('a season without noise keeps its raw indexes', () => {
  expect([...new Season(2).fit(Float64Array.from(SEASONAL), 8).indexes]).toEqual(near([0.5, 1.5]));
});

test('a hurdle with even odds has half the mean size, and a quantile from the sizes’ tail', () => {
  const hurdle = new Hurdle();
  hurdle.heads.set([1, 2, 1, 1, 4].map(Math.log));
  expect([hurdle.chance() * hurdle.meanSize(), hurdle.sizeQuantile(0.8)]).toEqual(near([2, 8]));
});

test('in auto, half the error outweighs twice the prior by four to one', () => {
  expect(trialWeight(1, 10, 1e-9) / trialWeight(2, 20, 1e-9)).toBeCloseTo(4, 6);
});

test('SVR finds the flattest line within epsilon of its targets', () => {
  const regression = new SupportVectorRegression('linear', Float64Array.of(0, 1, 2), 1, 1);
  regression.useRows(2, 1);
  regression.solver.reset(Float64Array.of(0, 1), 2);
  regression.solver.solve(100, 0.1, 1e-9);
  expect([0, 1, 2].map((row) => regression.predict(row))).toEqual(near([0.1, 0.9, 1.7]));
});

test('rare demands of like size are intermittent, and one far above the rest is an outlier', () => {
  expect(patternOf(seriesOf(SPARSE).demands())).toBe('intermittent');
  expect([90, 10.1, 10].map((size) => findOutliers([2, 3, 0, 2, size, 0, 1, 2]))).toEqual([[4], [4], []]);
});

test('errors are scaled by the history', () => {
  const card = new Scorecard();
  card.begin(seriesOf(SWINGING), 2);
  for (const actual of [0, 6]) card.add(actual, 2);
  expect(card.accuracy()).toMatchObject({ rmsse: Math.sqrt(10 / 16), mase: 3 / 4, scaledMeanError: 1 / 2, amape: 1 });
});
