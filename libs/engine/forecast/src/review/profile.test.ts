import { FORECAST_METHODS, periodStart, resolveSettings, toDay } from '@sparewise/domain';
import { fitForecaster, partProfiler } from '..';
import { forecastOf, poissonSeries, zeros } from '../series.fixture';

const contextOf = (settings = {}, asOf = '2025-12-31') => ({
  settings: resolveSettings(settings),
  historyStart: toDay('2025-01-01'),
  asOf: toDay(asOf),
  sites: [{ site: 'A' }],
});

/** A part with each month's demand on the 15th, from January 2025. */
function partOf(months, part = 'P', family = undefined) {
  const usage = { days: months.map((_, at) => periodStart(2025 * 12 + at, 'month') + 14), quantities: months };
  return { part, family, centralSite: 'A', sites: [{ site: 'A', terms: { unitCost: 1, leadTimeDays: 30 }, usage }] };
}

function profileOf(months, context = contextOf()) {
  const part = partOf(months);
  return partProfiler(fitForecaster([part], context), context)(part)[0];
}

test('a profile has the history’s rate, count and deviation, with Croston and SBA', () => {
  expect(profileOf([0, 0, 6, 0, 0, 6, 0, 0, 6, 0, 0, 6])).toEqual({
    pattern: 'intermittent',
    withdrawals: 4,
    withdrawalsPerYear: 4,
    unitsPerYear: 24,
    deviationPerPeriod: expect.closeTo(Math.sqrt(96 / 11), 12),
    croston: expect.closeTo(2, 12),
    sba: expect.closeTo(1.9, 12),
  });
});

test('a profile’s Croston and SBA are those of the methods', () => {
  const values = [0, 3, 0, 0, 7, 1, 0, 0, 0, 2, 0, 0];
  const { croston, sba } = profileOf(values);
  expect([croston, sba]).toEqual(['croston', 'sba'].map((method) => forecastOf(values, { method }).mean[0]));
});

test.each([
  ['none', zeros(12)],
  ['smooth', [5, 6, 5, 4, 5, 0, 5, 6, 0, 4, 5, 6]],
  ['erratic', [1, 9, 1, 1, 12, 1, 1, 9, 1, 1, 12, 1]],
  ['intermittent', [5, 6, 0, 4, 5, 0, 5, 6, 0, 4, 5, 6]],
  ['lumpy', [1, 0, 0, 20, 0, 0, 1, 0, 0, 2, 0, 0]],
])('the pattern %s is told from the others', (pattern, months) => {
  expect(profileOf(months).pattern).toBe(pattern);
});

test('a returned issue and usage after the last day are not demand', () => {
  expect(profileOf([4, -4, ...zeros(10), 50])).toMatchObject({ pattern: 'none', withdrawals: 0, unitsPerYear: 0 });
});

test('a partial last month is not taken for a fall in demand', () => {
  const context = contextOf({ forecast: { method: 'moving-average', window: 2 } }, '2026-01-03');
  expect(profileOf(zeros(12).fill(10), context)).toMatchObject({ unitsPerYear: 120, deviationPerPeriod: 0 });
});

test('an outlier is flagged, and stays in the rate', () => {
  expect(profileOf([2, 3, 0, 2, 90, 0, 1, 2, 0, 0, 0, 0])).toMatchObject({
    unitsPerYear: 100,
    outliers: [{ day: toDay('2025-05-01'), quantity: 90 }],
  });
});

test('sizes that are all over the place have no outlier', () => {
  expect(profileOf([1, 40, 3, 100, 10, 0, 2, 25, 0, 0, 0, 0]).outliers).toBeUndefined();
});

test.each(['day', 'week', 'month'])('a named method forecasts a year of demand, by the %s', (period) => {
  const context = contextOf({ period, forecast: { method: 'moving-average', window: 1000 } });
  expect(profileOf(zeros(12).fill(10), context).unitsPerYear / 120).toBeCloseTo(1, 1);
});

test.each(FORECAST_METHODS)('a review can use %s, and gets what the library gives', (method) => {
  const months = [3, 0, 4, 1, 0, 0, 5, 2, 0, 3, 1, 4];
  const { mean, method: ran } = forecastOf(months, { method, horizon: 12 });
  expect(profileOf(months, contextOf({ forecast: { method } }))).toMatchObject({
    method: ran,
    unitsPerYear: expect.closeTo(
      mean.reduce((a, b) => a + b),
      9,
    ),
  });
});

test('what is learned does not depend on the order of the parts', () => {
  const parts = poissonSeries(30, 12, () => 1).map(({ values }, at) => partOf(values, `P${at}`, `F${at % 2}`));
  const context = contextOf({ forecast: { method: 'auto', aggregation: 'family' } });
  expect(fitForecaster(parts.toReversed(), context)).toEqual(fitForecaster(parts, context));
});

test('settings refuse a misspelt method and a smoothing factor of 2, with what is allowed', () => {
  expect(() => contextOf({ forecast: { method: 'crostn' } })).toThrow(/forecast.method.*"croston"/);
  expect(() => contextOf({ forecast: { smoothing: 2 } })).toThrow(/above 0 and at most 1/);
});
