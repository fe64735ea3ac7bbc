import { BUY_ON_DEMAND } from '@sparewise/domain';
import fc from 'fast-check';
import { dated, fromMain, partAt, rule, site, stock } from './parts.fixture';
import { replay, stockPaths } from './replay';

const hundredDays = { historyStart: 0, asOf: 99 };

describe('replay', () => {
  it('follows a case worked by hand', () => {
    const part = partAt(site({ usage: dated([10, 4], [15, 3], [40, 1]) }));
    const [path] = stockPaths(part, [rule(1, 4)], hundredDays);
    expect(path).toMatchObject({ days: [0, 10, 15, 20, 40, 50, 99], onHand: [5, 1, -2, 2, 1, 5, 5], shortDays: [15] });
    const [result] = replay(part, [rule(1, 4)], hundredDays);
    expect(result).toMatchObject({ lines: 3, filledLines: 2, units: 8, filledUnits: 6, orders: 2 });
    expect(result.averageStock).toBeCloseTo((5 * 10 + 1 * 5 + 2 * 20 + 1 * 10 + 5 * 50) / 100);
  });

  it('takes an opening stock of -10 as ten backorders', () => {
    const part = partAt(site({ usage: dated([5, 1]) }));
    const [result] = replay(part, [rule(0, 1)], { ...hundredDays, opening: [stock(-10)] });
    expect(result).toMatchObject({ filledUnits: 0, orders: 2, orderedUnits: 12 });
    expect(result.averageStock).toBeCloseTo(0.85);
  });

  it('counts open orders in the position when the lead time spans six withdrawals', () => {
    const usage = dated(...[7, 14, 21, 28, 35, 42].map((day) => [day, 1]));
    const part = partAt(site({ usage, terms: { leadTimeDays: 42 } }));
    expect(replay(part, [rule(9, 1)], hundredDays)[0]).toMatchObject({ orders: 6, orderedUnits: 6 });
    expect(replay(part, [rule(9, 10)], { ...hundredDays, opening: [stock(8, 10)] })[0].orders).toBe(0);
  });

  it('orders one lot of 362.15 kg for a need of 362.15 kg', () => {
    const part = partAt(site({ usage: dated([1, 300.1], [2, 62.05]) }));
    expect(replay(part, [rule(0, 362.15)], hundredDays)[0]).toMatchObject({
      filledLines: 2,
      orders: 1,
      orderedUnits: 362.15,
    });
  });

  it('buys one pack of 5 for a need of 4, and uses what is left', () => {
    const part = partAt(site({ usage: dated([1, 4], [50, 1]), terms: { packSize: 5 } }));
    expect(replay(part, [BUY_ON_DEMAND], hundredDays)[0]).toMatchObject({ orders: 1, orderedUnits: 5, filledLines: 1 });
  });

  it('keeps a unit for a reorder point of 0, and none without a rule', () => {
    const part = partAt(site({ usage: dated([50, 1]) }));
    expect(replay(part, [rule(0, 1)], hundredDays)[0].filledLines).toBe(1);
    expect(replay(part, [BUY_ON_DEMAND], hundredDays)[0]).toMatchObject({ filledLines: 0, averageStock: 0, orders: 1 });
  });

  it('nets a return against its issue unless told not to', () => {
    const part = partAt(site({ usage: dated([1, 4], [2, -4]) }));
    expect(replay(part, [rule(0, 1)], hundredDays)[0].lines).toBe(0);
    expect(replay(part, [rule(0, 1)], { ...hundredDays, netReturns: false })[0].units).toBe(4);
  });

  it('draws a branch’s demand from the site that supplies it', () => {
    const part = partAt(site({ usage: dated([12, 1]) }), site({ site: 'NORTH', usage: dated([10, 1]) }));
    const [main, north] = replay(part, [rule(0, 1), fromMain], hundredDays);
    expect(north).toMatchObject({ lines: 1, filledLines: 1, orders: 0, averageStock: 0 });
    expect(main).toMatchObject({ lines: 1, filledLines: 0, orders: 2 });
  });

  it('agrees with a plain loop over the days', () => {
    const demands = fc.array(fc.nat(6), { minLength: 60, maxLength: 60 });
    const cases = fc.tuple(
      demands,
      fc.integer({ min: -1, max: 12 }),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 20 }),
    );
    const property = fc.property(cases, ([demand, reorderPoint, lot, leadTimeDays]) => {
      const arrivals = new Array(100).fill(0);
      let [net, position, filledLines, orders, unitDays] = [reorderPoint + lot, reorderPoint + lot, 0, 0, 0];
      demand.forEach((quantity, day) => {
        const counts = Number(day >= 20);
        net += arrivals[day];
        if (quantity > 0 && net >= quantity) filledLines += counts;
        net -= quantity;
        position -= quantity;
        if (position <= reorderPoint) orders += counts;
        for (; position <= reorderPoint; position += lot) arrivals[day + leadTimeDays] += lot;
        unitDays += counts * Math.max(net, 0);
      });
      const part = partAt(
        site({ usage: dated(...demand.map((quantity, day) => [day, quantity])), terms: { leadTimeDays } }),
      );
      const [result] = replay(part, [rule(reorderPoint, lot)], { historyStart: 0, scoreFrom: 20, asOf: 59 });
      expect(result).toMatchObject({ filledLines, orders, averageStock: expect.closeTo(unitDays / 40) });
    });
    fc.assert(property, { seed: 1 });
  });
});
