import { safetyStockOf } from '.';

test('safety stock is what the lead-time demand of all served sites leaves of the reorder point', () => {
  const sites = ['A', 'B', 'C'].map((site) => ({ site, terms: { leadTimeDays: 365.25 / 4 } }));
  const part = { sites, forecast: { profiles: [12, 6, 400].map((unitsPerYear) => ({ unitsPerYear })) } };
  const rules = [
    { stocked: true, reorderPoint: 10, orderQuantity: 1 },
    { stocked: false, suppliedFrom: 'A' },
    { stocked: true, reorderPoint: 3, orderQuantity: 1 },
  ];
  const decisions = rules.map((rule) => ({ rule }));
  expect([0, 1, 2].map((at) => safetyStockOf(part, decisions, at))).toEqual([5, undefined, 0]);
});
