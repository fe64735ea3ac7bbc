import { cappedLot, economicOrderQuantity, orderableLot } from './lot-size';

test('no lot costs less than the economic one', () => {
  const lot = economicOrderQuantity({ demandPerYear: 1200, costPerOrder: 25, holdingCostPerUnitYear: 6 });
  const cost = (size) => (1200 * 25) / size + (6 * size) / 2;
  expect(lot).toBe(100);
  for (let size = 1; size < 400; size++) expect(cost(size)).toBeGreaterThanOrEqual(cost(lot));
});

test('a part without a price is bought by the year', () => {
  expect(economicOrderQuantity({ demandPerYear: 12, costPerOrder: 25, holdingCostPerUnitYear: 0 })).toBe(12);
});

test('a lot of over twice the demand is cut to the demand', () => {
  expect([cappedLot(10, 5), cappedLot(10.1, 5)]).toEqual([10, 5]);
});

test.each([
  [0.2, {}, 1],
  [7.4, {}, 7],
  [14, { packSize: 6 }, 12],
  [2, { minOrder: 5 }, 5],
  [2, { minOrder: 7, packSize: 6 }, 12],
  [0.1, { minOrder: 0.3, packSize: 0.1 }, 0.3],
  [3, { packSize: 0 }, 3],
])('a lot of %d under %j is ordered as %d', (lot, terms, ordered) => {
  expect(orderableLot(lot, terms)).toBe(ordered);
});
