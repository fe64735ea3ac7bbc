import { backtest, forecast, studyAggregation, toPanel } from '.';
import { forecastOf, zeros } from './series.fixture';

const naive = { method: 'moving-average', window: 1 } as const;
const alternating = { category: 'alternating', values: zeros(24).map((_, at) => (at % 2) * 8) };
const rising = { category: 'rising', values: zeros(24).map((_, at) => at) };

test('a forecast of sums is spread evenly over their periods, and the oldest remainder is left out', () => {
  expect(forecastOf([99, 1, 2, 3, 0, 0, 9], { ...naive, aggregation: 3, horizon: 2 })).toMatchObject({
    mean: [3, 3],
    aggregationLevel: 3,
  });
});

test('MASE, ARG and AGF match a calculation by hand', () => {
  // The trial is the last two periods, 0 and 6. Level 1 forecasts 4 and level 2 forecasts 2.
  const { levels } = studyAggregation(toPanel([{ values: [2, 0, 0, 4, 0, 6] }]), {
    ...naive,
    levels: [1, 2],
  });
  const scale = (2 + 0 + 4) / 3;
  expect(levels).toMatchObject([
    { level: 1, mase: (4 + 2) / 2 / scale, arg: 0, agf: (4 + 2) / 8 },
    { level: 2, mase: (2 + 4) / 2 / scale, arg: (3 + 3) / 6, agf: (1 + 1) / 4 },
  ]);
});

test.each(['part', 'category'] as const)('each %s gets the level that suits it', (scope) => {
  const forecasts = forecast([alternating, rising], { ...naive, aggregation: scope, horizon: 1 });
  expect(forecasts.map(({ aggregationLevel }) => aggregationLevel)).toEqual([2, 1]);
  const study = studyAggregation(toPanel([alternating, rising]), { ...naive, by: 'part' });
  expect(study[scope === 'part' ? 'parts' : 'categories'].map(({ bestLevel }) => bestLevel)).toEqual([2, 1]);
});

test('a backtest’s errors match a calculation by hand, and leave out a series that never changes', () => {
  const panel = toPanel([{ values: [0, 2, 0, 2, 5, 0] }, { values: [1, 1, 1, 1, 9, 9] }]);
  const [errors] = backtest(panel, { methods: ['moving-average'], window: 4, horizon: 2, quantiles: [0.9] });
  const [quantile] = forecastOf([0, 2, 0, 2], { method: 'moving-average', quantiles: [0.9] }).quantiles[0].values;
  expect(errors).toEqual({
    method: 'moving-average',
    series: 1,
    rmsse: Math.sqrt((16 + 1) / 2 / 4),
    mase: (4 + 1) / 2 / 2,
    scaledMeanError: (4 - 1) / 2,
    amape: 1,
    pinball: [expect.closeTo((0.9 * (5 - quantile) + 0.1 * quantile) / 2 / 2, 12)],
  });
});

test('a backtest with no history left is refused', () => {
  expect(() => backtest(toPanel([rising]), { horizon: 24 })).toThrow(/nothing to backtest/);
});
