import { backtest, forecast, toPanel } from '..';
import { forecastOf, poissonSeries, zeros } from '../series.fixture';

/** The mean relative error of the forecasts against the true means. */
function errorAgainstTruth(meanOf, periods, options) {
  const forecasts = forecast(poissonSeries(6, periods, meanOf), options);
  const errors = forecasts.flatMap(({ mean }, index) =>
    mean.map((value, lead) => Math.abs(value / meanOf(index, periods + lead) - 1)),
  );
  return errors.reduce((a, b) => a + b) / errors.length;
}

const wave = (cycle) => (index, at) => 100 + 60 * Math.sin((2 * Math.PI * (at + index)) / cycle);

test.each([
  ['smooth', () => 80, 48, 'month'],
  ['trending', (_, at) => 40 + 3 * at, 48, 'month'],
  ['seasonal', wave(12), 48, 'month'],
  ['seasonal, with two years of history', wave(12), 24, 'month'],
  ['seasonal and growing', (index, at) => wave(12)(index, at) * (1 + at / 50), 48, 'month'],
  ['weekly and seasonal', wave(52), 130, 'week'],
  ['daily, with quiet weekends', (_, at) => (at % 7 < 5 ? 120 : 30), 90, 'day'],
])('auto comes within 8%% of the true mean of %s demand', (_, meanOf, periods, period) => {
  expect(errorAgainstTruth(meanOf, periods, { horizon: 12, period })).toBeLessThan(0.08);
});

test('auto names the method that carried the most weight', () => {
  const methodFor = (meanOf) => forecastOf(poissonSeries(1, 48, meanOf)[0].values, { horizon: 12 }).method;
  expect([wave(12), (_, at) => 40 + 10 * at, () => 0.2].map(methodFor)).toEqual(['seasonal', 'trend', 'learned']);
});

test('auto forecasts a constant as that constant', () => {
  const { mean, quantiles } = forecastOf(zeros(24).fill(5), { horizon: 1, quantiles: [0.99] });
  expect([mean[0], quantiles[0].values[0]]).toEqual([expect.closeTo(5, 6), 5]);
});

test('auto sees a part that is used only in each yearly shutdown', () => {
  const { mean } = forecastOf(
    zeros(60).map((_, at) => (at % 12 === 6 ? 20 + (at % 5) : 0)),
    { horizon: 12 },
  );
  expect(mean[6]).toBeGreaterThan(15);
  expect(Math.max(...mean.toSpliced(6, 1))).toBeLessThan(2);
});

describe('on a catalogue whose parts die out', () => {
  const catalogue = poissonSeries(180, 48, (index, at) => (at < 10 + (index % 60) ? 0.3 + (index % 5) / 4 : 0));

  test('auto beats the methods that see one series at a time', () => {
    const methods = ['auto', 'sba', 'tsb', 'imapa', 'negative-binomial'] as const;
    const [auto, ...others] = backtest(toPanel(catalogue), { methods, horizon: 6, quantiles: [0.95] });
    expect(auto.rmsse).toBeLessThan(Math.min(...others.map(({ rmsse }) => rmsse)));
    expect(auto.pinball[0]).toBeLessThan(Math.min(...others.map(({ pinball }) => pinball[0])));
  });
});

test('the quantiles of auto cover their share of what follows', () => {
  const whole = poissonSeries(100, 42, (index) => 20 + index).map(({ values }) => values.map((value) => value / 10));
  const history = whole.map((values) => ({ values: values.slice(0, 36) }));
  const covered = forecast(history, { horizon: 6, quantiles: [0.9] }).flatMap(({ quantiles }, index) =>
    quantiles[0].values.filter((quantile, lead) => whole[index][36 + lead] <= quantile),
  );
  expect(Math.abs(covered.length / 600 - 0.9)).toBeLessThan(0.03);
});
