import { BUY_ON_DEMAND, type DatedQuantities, type ForecastPart, periodStart, type StockRule } from '@sparewise/domain';
import { replay } from '@sparewise/engine-costing';
import { poissonCdf, poissonProbability, seededRandom, sum } from '@sparewise/engine-statistics';
import { context, drawSize, knownPart, poissonUsage } from '../demand.fixture';
import { assessRules } from './assess-rules';
import { demandOver } from './part-demand';

const SINGLES = { steps: [1], weights: [1] };
const LUMPY = { steps: [1, 2, 5, 20], weights: [5, 3, 1.5, 0.5] };
const LARGE = { steps: [13, 50, 72, 140, 410], weights: [2, 4, 2, 1.5, 0.5] };
const stocked = (reorderPoint: number, orderQuantity: number): StockRule => ({
  stocked: true,
  reorderPoint,
  orderQuantity,
});
const outlookOf = (part: ForecastPart, rule: StockRule) => assessRules(part, [rule], context)[0];

function expectAsSimulated(part: ForecastPart, rules: StockRule[], usages: DatedQuantities[], days: number) {
  const sites = part.sites.map((site, at) => ({ ...site, usage: usages[at] }));
  const simulated = replay({ ...part, sites }, rules, { historyStart: 0, asOf: days });
  assessRules(part, rules, context).forEach((outlook, at) => {
    const { lines, filledLines, units, filledUnits, averageStock, orders } = simulated[at];
    expect(Math.abs(outlook.lineFill - filledLines / lines)).toBeLessThan(0.015);
    expect(Math.abs(outlook.unitFill - filledUnits / units)).toBeLessThan(0.02);
    expect(Math.abs(outlook.averageStock - averageStock)).toBeLessThanOrEqual(0.03 * averageStock);
    expect(Math.abs(outlook.ordersPerYear - (orders * 365.25) / days)).toBeLessThanOrEqual(
      0.03 * outlook.ordersPerYear,
    );
  });
}

describe('what a rule is expected to give', () => {
  it.each([
    ['single units', 6, SINGLES, 60, stocked(1, 1)],
    ['lumps', 8, LUMPY, 90, stocked(12, 5)],
    ['lumps with no lead time', 8, LUMPY, 0, stocked(3, 2)],
    ['large lumps', 5, LARGE, 120, stocked(310, 101)],
    ['a fast mover', 300, LUMPY, 45, stocked(130, 61)],
    ['a fast mover in large lumps', 80, LARGE, 60, stocked(1500, 499)],
    ['a negative reorder point', 12, LUMPY, 20, stocked(-3, 21)],
  ])('agrees with simulation for %s', (_, rate, sizes, leadTimeDays, rule) => {
    const random = seededRandom(1);
    const days = Math.round(((rate > 50 ? 150_000 : 30_000) * 365.25) / rate);
    const usage = poissonUsage(random, rate, () => drawSize(random, sizes), 0, days);
    expectAsSimulated(knownPart([rate], sizes, { leadTimeDays }), [rule], [usage], days);
  });

  it.each([25, 61, 200])('agrees with simulation on monthly totals, at a lead time of %d days', (leadTimeDays) => {
    const random = seededRandom(2);
    const months = Array.from({ length: 40_000 }, (_, at) => periodStart(1970 * 12 + at, 'month') + 14);
    const days = months.filter(() => random() < 0.5);
    const booking = { period: 'month', tiesWithinSite: 0, tiesAcrossSites: 0 } as const;
    const usage = { days, quantities: days.map(() => drawSize(random, LUMPY)) };
    expectAsSimulated(knownPart([6], LUMPY, { leadTimeDays }, { booking }), [stocked(9, 3)], [usage], months.at(-1)!);
  });

  it('agrees with simulation where one site supplies another and a third buys on demand', () => {
    const random = seededRandom(3);
    const rates = [6, 5, 4];
    const usages = rates.map((rate) => poissonUsage(random, rate, () => drawSize(random, LUMPY), 0, 1e6));
    const rules: StockRule[] = [stocked(10, 7), { stocked: false, suppliedFrom: 'S0' }, BUY_ON_DEMAND];
    expectAsSimulated(knownPart(rates, LUMPY, { leadTimeDays: 50 }), rules, usages, 1e6);
  });

  it('gives the Poisson fill rate for one-for-one ordering', () => {
    const outlook = outlookOf(knownPart([10], SINGLES, { leadTimeDays: 73 }), stocked(3, 1));
    expect(outlook.lineFill).toBeCloseTo(poissonCdf(3, (10 * 72.5) / 365.25), 4);
  });

  it('counts fractions of a unit as it counts whole ones', () => {
    const whole = outlookOf(knownPart([8], LUMPY, { leadTimeDays: 90 }), stocked(12, 5));
    const tenths = outlookOf(knownPart([8], LUMPY, { leadTimeDays: 90 }, { step: 0.1 }), stocked(1.2, 0.5));
    expect(tenths.lineFill).toBeCloseTo(whole.lineFill, 9);
    expect(tenths.averageStock).toBeCloseTo(whole.averageStock / 10, 9);
  });

  it('fills less when the lead time varies or the rate is uncertain', () => {
    const fillWith = (leadTimeDeviationDays: number, rateUncertainty: number) =>
      outlookOf(
        knownPart([40], SINGLES, { leadTimeDays: 60, leadTimeDeviationDays }, { rateUncertainty }),
        stocked(10, 1),
      ).lineFill;
    expect(fillWith(25, 0)).toBeLessThan(fillWith(0, 0) - 0.03);
    expect(fillWith(0, 0.2)).toBeLessThan(fillWith(0, 0) - 0.03);
  });

  it('copes with absurd levels, and with a site that has no demand', () => {
    const part = knownPart([8], LUMPY, { leadTimeDays: 90 });
    expect(outlookOf(part, stocked(1e12, 1)).lineFill).toBe(1);
    expect(outlookOf(part, stocked(1e12, 1)).averageStock / 1e12).toBeCloseTo(1);
    expect(outlookOf(part, stocked(0, 1e12)).averageStock / 5e11).toBeCloseTo(1);
    expect(outlookOf(part, stocked(-50, 10))).toMatchObject({ lineFill: 0, unitFill: 0, averageStock: 0 });
    expect(outlookOf(part, stocked(4.5, 0.25)).lineFill).toBe(outlookOf(part, stocked(3, 1)).lineFill);
    expect(outlookOf(knownPart([0], SINGLES, {}), stocked(1, 1))).toMatchObject({ averageStock: 2, ordersPerYear: 0 });
  });
});

describe('demand over a span', () => {
  it('is Poisson for single units, at the sites together', () => {
    const { values, probabilities } = demandOver(knownPart([2, 4, 9], SINGLES, {}).forecast.model, [0, 1], 365.25 / 2);
    for (const count of [0, 3, 8])
      expect(probabilities[values.indexOf(count)]).toBeCloseTo(poissonProbability(count, 3), 6);
  });

  it.each([0.2, 5, 40, 5000])('sums to one and keeps the mean at %d withdrawals a year', (rate) => {
    const { model } = knownPart([rate], LARGE, {}, { rateUncertainty: 0.1 }).forecast;
    const { values, probabilities } = demandOver(model, [0], 365.25);
    expect(sum(probabilities)).toBeCloseTo(1, 6);
    expect(sum(values.map((value, at) => value * probabilities[at])) / model.sites[0].unitsPerYear).toBeCloseTo(1, 1);
  });
});
