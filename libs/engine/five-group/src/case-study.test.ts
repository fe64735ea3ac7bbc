import { economicOrderQuantity } from '@sparewise/engine-sp-lace';
import { shortageCost, yearlyHoldingCost, yearlyLotCost } from './costs';
import { frequencyOrderLevel, normalOrderLevel } from './order-level';

const months = (frequencies) =>
  Float64Array.from(Object.entries(frequencies).flatMap(([demand, count]) => Array(count).fill(Number(demand))));
const costsOf = (perMonth, price, rate) => ({
  demandPerYear: 12 * perMonth,
  costPerOrder: 15.34,
  holdingCostPerUnitYear: price * rate,
});

test('the cap coupling reorders at 11 for 95% and at 15 for 98% (Table 5)', () => {
  const history = months({ 0: 24, 1: 3, 2: 1, 6: 3, 8: 1, 10: 2, 11: 1, 15: 1 });
  expect([0.95, 0.98].map((level) => frequencyOrderLevel(history, 0.5, level).reorderPoint)).toEqual([11, 15]);
});

test('the KF-center ring reorders at 0 for 90% and at 4 for 95% (Table 7)', () => {
  const history = months({ 0: 33, 2: 1, 4: 1, 6: 1 });
  expect([0.9, 0.95].map((level) => frequencyOrderLevel(history, 2 / 30, level).reorderPoint)).toEqual([0, 4]);
});

test('a lead time of over a month takes the demand of the whole lead time', () => {
  const history = Float64Array.of(4, 0, 0, 2, 6, 0);
  expect([2, 1.5, 6, 14].map((span) => frequencyOrderLevel(history, span, 0.99).reorderPoint)).toEqual([8, 6, 12, 32]);
});

test('the cap coupling costs what Table 6 prints on its lot of 22, and less on the lot in consistent units', () => {
  const costs = costsOf(2.1, 46.79, 0.1);
  expect(3 * yearlyLotCost(costs, 22, 11)).toBeCloseTo(361.53, 2);
  expect(Math.round(economicOrderQuantity(costs))).toBe(13);
  expect(3 * yearlyLotCost(costs, 13, 11)).toBeCloseTo(334.86, 2);
  expect(3 * yearlyLotCost(costsOf(2.1, 46.79, 0.2), 16, 15)).toBeCloseTo(718.18, 2);
});

test.each([
  [0.1, 367, 33.79, 33.7],
  [0.15, 300, 41.58, 41.44],
  [0.2, 260, 48.2, 48.02],
  [0.25, 232, 54.08, 53.86],
  [0.3, 212, 59.43, 59.16],
])('the fuse at a holding rate of %d has the rows of Tables 10 and 11', (rate, lot, ...printed) => {
  const costs = costsOf(33, 0.9, rate);
  const levels = [0.98, 0.95].map((level) => normalOrderLevel({ mean: 33, deviation: 15 }, 2 / 30, level));
  expect(Math.round(economicOrderQuantity(costs))).toBe(lot);
  expect(levels).toEqual([
    { reserve: 8, reorderPoint: 10 },
    { reserve: 7, reorderPoint: 9 },
  ]);
  levels.forEach(({ reserve }, at) => expect(yearlyLotCost(costs, lot, reserve)).toBeCloseTo(printed[at], 2));
});

test('three years of holding the round belt and the clamping blade cost what Eq. 2 gives', () => {
  expect(3 * yearlyHoldingCost('C', 79.77 * 0.15)).toBeCloseTo(71.79, 2);
  expect(3 * yearlyHoldingCost('D', 79.77 * 0.15)).toBeCloseTo(35.9, 2);
  expect(3 * yearlyHoldingCost('D', 3314 * 0.15)).toBeCloseTo(1491.3, 2);
});

test('shortages of the round belt cost what Eqs. 3 to 5 give', () => {
  const belt = { lossPerDay: 922.24, leadTimeDays: 15, failuresPerLeadTime: 0.07663, orders: 5 / 3 };
  expect(Math.abs(shortageCost('C', belt) / 21.44 - 1)).toBeLessThan(0.001);
  expect(Math.abs(shortageCost('D', belt) / 850.2 - 1)).toBeLessThan(0.001);
  expect(shortageCost('E', { ...belt, lossPerDay: 1152.8, orders: 5 })).toBeCloseTo(86_460, 6);
});
