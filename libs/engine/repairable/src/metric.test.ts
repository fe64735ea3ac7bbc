import { metricOutlook } from '.';
import { poissonPipeline, stockOutlook } from './metric';
import { LevelSetter, TableCache } from './search/backorder-tables';
import { backordersUnder } from './search/branch';

const branchTable = (branch, precision) => new TableCache(precision).tableOf([branch]);
const PLAIN = { central: 'depot', centralSpread: 0, drawSize: 1, directShare: 0 };

// Sherbrooke's five equal bases. Its times are in years, which stand in for days here.
const base = { failuresPerDay: 23.2, localRepairShare: 0.2, localRepairDays: 0.01, shippingDays: 0.01 };
const DEPOT_LEVELS = [0, 1, 2, 3, 3, 2, 1, 2, 3];
const METRIC = [3.5088, 2.6043, 1.924, 1.5072, 1.2469, 0.9658, 0.5743, 0.3269, 0.206];
const VARI_METRIC = [3.5088, 2.6043, 1.924, 1.5072, 1.2511, 0.9862, 0.6058, 0.361, 0.2266];

describe('METRIC and VARI-METRIC', () => {
  it.each([
    ['metric', METRIC],
    ['vari-metric', VARI_METRIC],
  ] as const)('gives the backorders of Sherbrooke’s example under %s', (model, expected) => {
    DEPOT_LEVELS.forEach((level, stock) => {
      const sites = [0, 1, 2, 3, 4].map((at) => ({ ...base, level: Number(at < stock - level) }));
      expect(metricOutlook({ depot: { level, turnaroundDays: 0.02531 }, sites, model }).backorders).toBeCloseTo(
        expected[stock],
        4,
      );
    });
  });

  it('finds that example’s best split of each total stock', () => {
    const locals = [1, 2, 3, 4, 5].map((at) => ({ local: `${at}`, share: 0.2, ownUnits: 0.232, ownSpread: 0 }));
    const branch = { ...PLAIN, centralUnits: 5 * 23.2 * 0.8 * 0.02531, locals };
    const table = branchTable(branch, { model: 'metric', negligible: 1e-6 });
    METRIC.forEach((backorders, stock) => expect(table[stock]).toBeCloseTo(backorders, 4));
  });

  it.each([800, 5000, 40_000])('stays exact for a pipeline of %d', (mean) => {
    // At a level equal to the mean, backorders are mean x P(X = mean), which Stirling's series gives.
    const { backorders, onHand, fillRate } = stockOutlook(mean, poissonPipeline(mean));
    expect(backorders).toBeCloseTo(Math.sqrt(mean / (2 * Math.PI)) * (1 - 1 / (12 * mean)), 5);
    expect(onHand).toBeCloseTo(backorders, 6);
    expect(fillRate).toBeCloseTo(0.5, 2);
    expect(stockOutlook(0, poissonPipeline(mean))).toEqual({
      onHand: 0,
      backorders: mean,
      backorderVariance: mean,
      fillRate: 0,
    });
  });

  it('searches a pipeline whose first chances underflow to the same backorders as the direct sums', () => {
    const branch = {
      ...PLAIN,
      centralUnits: 1000,
      locals: [{ local: 'site', share: 1, ownUnits: 300, ownSpread: 0 }],
    };
    const precision = { model: 'vari-metric', negligible: 1e-6 } as const;
    const table = branchTable(branch, precision);
    expect(table[0]).toBe(1300);
    for (const stock of [1300, 1400]) {
      const levels = new LevelSetter([branch], precision).levels(stock);
      expect(table[stock]).toBeCloseTo(backordersUnder([branch], levels, precision.model), 6);
      expect(table[stock]).toBeLessThan(stockOutlook(stock, poissonPipeline(1300)).backorders + 1e-6);
    }
  });

  it('moves smoothly from the Poisson to the negative binomial', () => {
    for (const level of [2, 9]) {
      const poisson = stockOutlook(level, poissonPipeline(5)).backorders;
      expect(stockOutlook(level, { mean: 5, variance: 5.000002 }).backorders).toBeCloseTo(poisson, 6);
    }
  });

  it('gives waiting times by Little’s law, and refuses a level that is not whole', () => {
    const system = {
      depot: { level: 0, turnaroundDays: 20 },
      sites: [{ level: 0, failuresPerDay: 0.1, shippingDays: 4 }],
    };
    expect(metricOutlook(system)).toMatchObject({ depot: { waitDays: 20 }, sites: [{ waitDays: expect.closeTo(24) }] });
    expect(() => metricOutlook({ ...system, depot: { level: 1.5, turnaroundDays: 1 } })).toThrow('whole');
  });
});
