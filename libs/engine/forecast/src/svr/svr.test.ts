import { SVR_KERNELS } from '@sparewise/domain';
import { forecast, learnModel, toPanel } from '..';
import expected from '../peer-values.json';
import { forecastOf, poissonSeries } from '../series.fixture';
import { SupportVectorRegression } from './regression';

const { inputs, targets, fits } = expected.svr;

test.each(fits)('$kernel with C $cost and epsilon $epsilon fits as scikit-learn does', (fit) => {
  const regression = new SupportVectorRegression(fit.kernel, Float64Array.from(inputs.flat()), 3, 3);
  regression.useRows(targets.length, fit.gamma);
  regression.solver.reset(Float64Array.from(targets), targets.length);
  regression.solver.solve(fit.cost, fit.epsilon, 1e-8);
  expect(inputs.map((_, row) => regression.predict(row))).toEqual(fit.fitted.map((value) => expect.closeTo(value, 3)));
});

test.each(SVR_KERNELS)('the %s kernel carries on a repeating pattern', (kernel) => {
  const values = Array.from({ length: 30 }, (_, at) => [10, 0, 4][at % 3]);
  const { mean, method } = forecastOf(values, { method: 'svr', horizon: 3, svr: { kernel } });
  expect(method).toBe('svr');
  expect(mean.map(Math.round)).toEqual([10, 0, 4]);
});

test('tuning by category gives each category the parameters that its own series choose', () => {
  const patterned = { category: 'patterned', values: Array.from({ length: 30 }, (_, at) => [10, 0, 4][at % 3]) };
  const noisy = poissonSeries(8, 30, () => 5).map((series) => ({ ...series, category: 'noisy' }));
  const options = { method: 'svr', horizon: 3, svr: { tuning: 'category' } } as const;
  const points = new Map(learnModel(toPanel([patterned, ...noisy]), options).lessons[0] as [string, number][]);
  expect(points.get('patterned')).not.toBe(points.get('noisy'));
  expect(forecast([patterned, ...noisy], options)[0]).toEqual(forecastOf(patterned.values, { ...options, svr: {} }));
});

test('a history too short to tune on gives its mean, and says so', () => {
  expect(forecastOf([1, 2, 6], { method: 'svr' })).toMatchObject({ mean: [3], method: 'moving-average' });
});
