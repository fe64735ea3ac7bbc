import { resolveSettings } from '@sparewise/domain';
import { leadTimeDemand, reorderLevel, serviceLevelAt } from './reorder-level';

const settings = resolveSettings();
const poisson = (unitsPerYear, days) => leadTimeDemand({ unitsPerYear, deviationPerPeriod: NaN }, days, settings);

test.each([
  [44, 10, 6],
  [96, 10, 10],
  [56, 10, 7],
  [19, 10, 4],
  [5, 10, 3],
  [5, 8, 3],
  [42, 57, 19],
  [14, 80, 11],
  [22, 12, 4],
])('%d a year with a lead time of %d days reorders at %d, as in Tables 3 and 5', (demand, days, printed) => {
  expect(reorderLevel(poisson(demand, days), 0.95).reorderPoint).toBe(printed);
});

test('demand is normal above 15 a lead time, with the deviation and the lead time in the same period', () => {
  const weekly = resolveSettings({ period: 'week' });
  const during = leadTimeDemand({ unitsPerYear: 365.25, deviationPerPeriod: 5 }, 28, weekly);
  expect(during).toEqual({ distribution: 'normal', mean: 28, deviation: 10 });
  expect(reorderLevel(during, 0.95)).toEqual({ reorderPoint: 45, safetyStock: expect.closeTo(16.449, 3) });
  expect(poisson(365.25, 15).distribution).toBe('poisson');
});

test('a lead time of zero leaves the one unit that Eq. 3 adds', () => {
  expect(reorderLevel(poisson(100, 0), 0.95)).toEqual({ reorderPoint: 1, safetyStock: 1 });
});

test('the service level of a reorder point is the chance that it outlasts the lead time', () => {
  expect(serviceLevelAt(3, poisson(365.25, 2))).toBeCloseTo(0.8571, 4);
  expect(serviceLevelAt(-1, poisson(365.25, 2))).toBe(0);
  expect(serviceLevelAt(30, { distribution: 'normal', mean: 20, deviation: 10 })).toBeCloseTo(0.8413, 4);
  expect([19, 20].map((level) => serviceLevelAt(level, { distribution: 'normal', mean: 20, deviation: 0 }))).toEqual([
    0, 1,
  ]);
});
