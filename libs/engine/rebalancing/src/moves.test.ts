import { inventoryPosition } from '@sparewise/domain';
import { spLace } from '@sparewise/engine-sp-lace';
import { generateCatalogue } from '@sparewise/generator';
import { planMoves } from '.';
import { AS_OF, contextOf, drawn, partOf, plan, withForecast } from '../../sp-lace/src/parts.fixture';

const KEEP = { stocked: true, reorderPoint: 2, orderQuantity: 3 };
const DRAW = { stocked: false, suppliedFrom: 'MAIN' };
const BUY = { stocked: false };
const sites = [{ site: 'EAST', distanceKm: 200 }, { site: 'MAIN' }, { site: 'WEST', distanceKm: 50 }];
const context = { ...contextOf(), sites };

const at = (rule, onHand, { onOrder = 0, reserved = 0, ...fields } = {}) => ({
  rule,
  stock: onHand === undefined ? undefined : { onHand, onOrder, reserved },
  ...fields,
});

function movesOf(given) {
  const part = withForecast(partOf('P', {}, given), context);
  return planMoves(
    part,
    part.sites.map(({ site, rule }) => ({ site, rule })),
    context,
  );
}

const brief = (given) => movesOf(given).map(({ from, to, quantity, cause }) => `${from}>${to} ${quantity} ${cause}`);

test('a site that no longer stocks a part sends its free stock to its supplier', () => {
  expect(movesOf({ EAST: at(DRAW, 9, { reserved: 2 }), MAIN: at(KEEP, 1) })).toEqual([
    {
      part: 'P',
      from: 'EAST',
      to: 'MAIN',
      quantity: 7,
      value: 350,
      cause: 'deployment',
      reason: 'EAST is to keep none and draw on MAIN.',
    },
  ]);
});

test('stock that must move anyway goes straight to a shortfall, before any surplus', () => {
  expect(brief({ EAST: at(DRAW, 6), MAIN: at(KEEP, 50), WEST: at(KEEP, 1) })).toEqual([
    'EAST>WEST 4 deployment',
    'EAST>MAIN 2 deployment',
  ]);
});

test('the nearest surplus covers a shortfall first', () => {
  expect(brief({ EAST: at(KEEP, 20), MAIN: at(KEEP, 0), WEST: at(KEEP, 7) })).toEqual([
    'WEST>MAIN 2 surplus',
    'EAST>MAIN 3 surplus',
  ]);
});

test('the nearest shortfall is covered first', () => {
  expect(brief({ EAST: at(KEEP, 0), MAIN: at(KEEP, 8), WEST: at(KEEP, 0) })).toEqual(['MAIN>WEST 3 surplus']);
});

test('a sender keeps its own need and its planned demand, whatever it has on order', () => {
  const planned = { days: [AS_OF + 100], quantities: [2] };
  expect(brief({ EAST: at(KEEP, 0), MAIN: at(KEEP, 8, { onOrder: 30, planned }) })).toEqual(['MAIN>EAST 1 surplus']);
});

test('an open order ends a shortfall, and demand planned within the lead time makes one', () => {
  const planned = { days: [AS_OF + 5], quantities: [3] };
  expect(brief({ EAST: at(KEEP, 0, { onOrder: 3 }), MAIN: at(KEEP, 50) })).toEqual([]);
  expect(brief({ EAST: at(KEEP, 4, { planned }), MAIN: at(KEEP, 50) })).toEqual(['MAIN>EAST 4 surplus']);
});

test('a site that buys on demand keeps a year’s use, and is short only of waiting demand', () => {
  expect(brief({ EAST: at(BUY, 4, { usage: drawn(2) }), MAIN: at(KEEP, 0) })).toEqual(['EAST>MAIN 2 surplus']);
  expect(brief({ EAST: at(BUY, -2), MAIN: at(KEEP, 50), WEST: at(BUY, 0) })).toEqual(['MAIN>EAST 2 surplus']);
});

test('a site of unknown stock neither gives nor is short', () => {
  expect(brief({ EAST: at(KEEP, undefined), MAIN: at(KEEP, 50) })).toEqual([]);
});

test('only a fractional part moves in fractions', () => {
  const rule = { ...KEEP, reorderPoint: 2.3 };
  expect(brief({ EAST: at(KEEP, 0), MAIN: at(rule, 8) })).toEqual(['MAIN>EAST 2 surplus']);
  expect(brief({ EAST: at(KEEP, 0), MAIN: at(rule, 8.1) })).toEqual(['MAIN>EAST 2.8 surplus']);
});

test('on a generated catalogue no sender falls below its need, and nothing is left to move afterwards', () => {
  const catalogue = generateCatalogue({ seed: 5, parts: 200, sites: 5 });
  const { parts, decisions } = plan(spLace, catalogue.parts, catalogue.context);
  const causes = new Set();
  parts.forEach((part, index) => {
    const stockAt = (name) => part.sites.find(({ site }) => site === name).stock;
    for (const { from, to, quantity, cause } of planMoves(part, decisions[index], catalogue.context)) {
      const { rule } = decisions[index].find(({ site }) => site === from);
      stockAt(from).onHand -= quantity;
      stockAt(to).onHand += quantity;
      causes.add(cause);
      expect(stockAt(from).onHand).toBeGreaterThanOrEqual(0);
      expect(inventoryPosition(stockAt(from))).toBeGreaterThanOrEqual(
        rule.stocked ? rule.reorderPoint + rule.orderQuantity : 0,
      );
    }
    expect(planMoves(part, decisions[index], catalogue.context)).toEqual([]);
  });
  expect(causes.size).toBe(2);
});
