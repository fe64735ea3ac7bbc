import { BUY_ON_DEMAND } from '@sparewise/domain';
import { dated, fromMain, partAt, rule, site, stock } from './parts.fixture';
import { startingRules } from './starting-rules';

const window = { historyStart: 0, asOf: 999 };
const every = (step: number, quantity: number, first = step) =>
  dated(...Array.from({ length: Math.floor((999 - first) / step) + 1 }, (_, at) => [first + at * step, quantity]));

describe('the starting point', () => {
  it('is today’s policy where there is one, whatever was ordered', () => {
    const part = partAt(site({ today: rule(0, 1), orders: every(100, 50) }));
    expect(startingRules(part, window)).toEqual([{ rule: rule(0, 1), from: 'policies' }]);
  });

  it('recovers the rule behind a history of orders', () => {
    // Reordering 10 at 4, from a full 14, with one unit used every 5 days: 199 are used and 190 ordered.
    const part = partAt(site({ usage: every(5, 1), orders: every(50, 10), stock: stock(5) }));
    expect(startingRules(part, window)).toEqual([{ rule: rule(4, 10), from: 'orders' }]);
  });

  it('assumes no more stock than the issues prove, where stock is unknown', () => {
    const part = partAt(site({ usage: every(5, 1), orders: every(50, 10) }));
    expect(startingRules(part, window)[0].rule).toEqual(rule(1, 10));
  });

  it('reads an order just before each issue as buying on demand', () => {
    const part = partAt(site({ usage: every(200, 1), orders: every(200, 1, 190) }));
    expect(startingRules(part, window)[0].rule).toEqual(BUY_ON_DEMAND);
  });

  it('does not take what the centre ordered for a branch as the centre’s stock', () => {
    const part = partAt(site({ orders: every(50, 10), stock: stock(5) }), site({ site: 'NORTH', usage: every(5, 1) }));
    expect(startingRules(part, window).map((start) => start.rule)).toEqual([rule(4, 10), fromMain]);
  });

  it('ignores a cancelled order and one placed after the history', () => {
    const part = partAt(site({ orders: dated([10, 5], [12, -5], [1200, 5]) }));
    expect(startingRules(part, window)).toEqual([{ rule: BUY_ON_DEMAND, from: 'none' }]);
  });
});
