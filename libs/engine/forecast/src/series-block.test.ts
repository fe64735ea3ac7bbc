import { seededRandom } from '@sparewise/engine-statistics';
import { forecast, forecastPanel, forecastPanelByEach, MAX_PERIODS, toPanel } from '.';
import { forecastOf, poissonSeries, zeros } from './series.fixture';

const METHODS = ['croston', 'croston-tuned', 'sba', 'tsb', 'imapa', 'adida'];
const GOLDEN_RATIO = (Math.sqrt(5) + 1) / 2;

/** The level from the first value on, at the factor that a plain golden-section search finds, as in statsforecast. */
function searchedLevel(values) {
  const run = (factor) => {
    let [level, error] = [values[0], 0];
    for (const value of values) [level, error] = [factor * value + (1 - factor) * level, error + (value - level) ** 2];
    return { level, error };
  };
  let [low, high] = [0.1, 0.3];
  let [left, right] = [high - (high - low) / GOLDEN_RATIO, low + (high - low) / GOLDEN_RATIO];
  while (high - low > 1e-9 && run(left).error !== run(right).error) {
    if (run(left).error < run(right).error) [high, right, left] = [right, left, right - (right - low) / GOLDEN_RATIO];
    else [low, left, right] = [left, right, left + (high - left) / GOLDEN_RATIO];
  }
  return run((low + high) / 2).level;
}

test('the quick tuning of the smoothing factor agrees with a full golden-section search', () => {
  // Without an empty period, ADIDA smooths the values as they are.
  const series = poissonSeries(3000, 30, (index) => 0.2 + (index % 7)).map(({ values }, index) => ({
    values: values.slice(0, 2 + (index % 29)).map((value) => value + 1),
  }));
  const { mean } = forecastPanel(toPanel(series), { method: 'adida', horizon: 1, compat: 'statsforecast' });
  const differences = series.map(({ values }, at) => Math.abs(mean[at] / searchedLevel(values) - 1));
  expect(Math.max(...differences)).toBeLessThan(1e-5);
});

test.each([
  ['short series, more than a block holds', 3000, 6, 0],
  ['series of many lengths', 900, 90, 0],
  ['series with returns', 900, 90, 0.01],
])('blocks give each series the numbers that it has alone: %s', (_, count, longest, returns) => {
  const random = seededRandom(1);
  const draw = (chance) => (random() < returns ? -2 : random() < chance ? Math.ceil(9 * random()) : 0);
  const series = zeros(count).map((_, index) => ({ values: zeros(index % longest).map(() => draw((index % 7) / 6)) }));
  const together = forecastPanelByEach(toPanel(series), METHODS, { horizon: 1 }).map(({ mean }) => [...mean]);
  const alone = METHODS.map((method) => forecast(series, { method, horizon: 1 }).map(({ mean }) => mean[0]));
  expect(together).toEqual(alone);
});

test('the longest history fits a block, even with a sum at every level', () => {
  const values = [...zeros(MAX_PERIODS - 1), 3];
  const options = { horizon: 1, compat: 'statsforecast' };
  const [imapa, sba] = forecastPanelByEach(toPanel([{ values: [2] }, { values }]), ['imapa', 'sba'], options);
  // The last sum alone is not zero. All factors then fit alike, and the search ends at 0.2.
  const rates = values.map((_, at) => ((2 * (at + 1) > MAX_PERIODS ? 1 : 0.2) * 3) / (at + 1));
  expect(imapa.mean[1] / (rates.reduce((a, b) => a + b) / MAX_PERIODS)).toBeCloseTo(1, 9);
  expect([...sba.mean]).toEqual([1.9, (0.95 * 3) / MAX_PERIODS].map((rate) => expect.closeTo(rate, 12)));
  expect(forecastOf(values, { ...options, method: 'imapa' }).mean).toEqual([imapa.mean[1]]);
});

test.each([
  [[1, 2, NaN], [0, 1, 3], /series 2: value 2 is not a number/],
  [[1, 2e15], [0, 2], /series 1: value 2 is not a number/],
  [[1, 2], [0, 1, 4], /series 2: value 2 is not a number/],
  [zeros(MAX_PERIODS + 2), [0, 1, MAX_PERIODS + 2], /series 2 has more than 20000 periods/],
])('a panel that was made by hand is checked: case %#', (values, offsets, message) => {
  const panel = { values: Float64Array.from(values), offsets: Int32Array.from(offsets) };
  expect(() => forecastPanel(panel, { method: 'sba', horizon: 1 })).toThrow(message);
});
