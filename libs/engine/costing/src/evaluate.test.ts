import { BUY_ON_DEMAND, type PartRecord, type PlanContext, type StockRule } from '@sparewise/domain';
import { demandOver } from '@sparewise/engine-demand-model';
import { decideCatalogue, forecastCatalogue } from '@sparewise/engine-planner';
import { sum } from '@sparewise/engine-statistics';
import { generateCatalogue } from '@sparewise/generator';
import { costBatch } from './cost-batch';
import { evaluate } from './evaluate';
import { contextWith, dated, decisionsFor, fromMain, partAt, rule, site, stock } from './parts.fixture';

const sample = { parts: 0, ofParts: 0 };
const noStudies = {
  proof: { sample, comparison: false, entries: [], skipped: [], notes: [] },
  sensitivity: { sample, settings: [] },
};

function review(part: PartRecord, rules: StockRule[], context: PlanContext) {
  const batch = { parts: forecastCatalogue([part], context), decisions: [decisionsFor(part, rules)], moves: [] };
  const { evaluations, tally } = costBatch(batch, context);
  return { ...evaluate([tally], noStudies, context), bySite: evaluations[0] };
}

/** 96 withdrawals of one unit in four years: 24 a year, so 2 in a lead time of one month. */
const usage = dated(...Array.from({ length: 96 }, (_, at) => [5 + Math.floor(at * 15.22), 1]));
const terms = { leadTimeDays: 365.25 / 12 };

describe('stage 2 of SP-LACE', () => {
  const costing = { labour_rate: 40, review_hours: 2, seconds_per_change: 90 };
  const context = contextWith({ strategy: 'sp-lace', holding_rate: 0.1, order_cost: 5, backorder_cost: 50, costing });

  it('gives each term of Eqs. 6 to 18 as worked by hand', () => {
    const result = review(partAt(site({ usage, terms, today: rule(2, 2) })), [rule(5, 6)], context);
    // Poisson with mean 2: P(X <= 2) = 0.6767 and P(X <= 5) = 0.9834.
    const near = (value: number) => expect.closeTo(value, 0);
    expect(result.before!.cost).toEqual({
      holding: 10,
      ordering: 60,
      backorder: near(388),
      transfer: 0,
      review: 0,
      total: near(458),
    });
    expect(result.after.cost).toEqual({
      holding: 60,
      ordering: 20,
      backorder: near(19.9),
      transfer: 0,
      review: 81,
      total: near(180.9),
    });
    expect(result).toMatchObject({
      basis: 'sp-lace',
      startingPoint: 'policies',
      verdict: 'saves',
      before: { lineFill: 0.6767 },
      after: { lineFill: 0.9834 },
      reviewCost: { software: 80, displacement: 0, administration: 1 },
      saving: { yearly: near(358.1), firstYear: near(277.1), stockValue: -500 },
    });
  });

  it('pools a centralised branch’s demand, and charges for moving a year of it', () => {
    const north = site({ site: 'NORTH', usage, terms: { ...terms, volume: 0.65 }, today: rule(2, 2) });
    const sites = [{ site: 'MAIN' }, { site: 'NORTH', distanceKm: 200 }];
    const result = review(partAt(site({ usage, terms }), north), [rule(7, 8), fromMain], { ...context, sites });
    expect(result.reviewCost.displacement).toBeCloseTo((0.6 * 200 * 24 * 0.65) / 13);
    expect(result.after).toMatchObject({ stockValue: 100 * (8 / 2 + 7 - 4), ordersPerYear: 48 / 8, lineFill: 0.9489 });
    expect(result.counts).toMatchObject({
      stocked: 1,
      suppliedFromElsewhere: 1,
      boughtOnDemand: 0,
      withoutStartingPoint: 1,
    });
  });

  it('is the basis of any strategy on request', () => {
    const basisOf = (settings: object) => review(partAt(site({ usage })), [rule(1, 1)], contextWith(settings)).basis;
    expect([{}, { strategy: 'matrix' }, { costing: { basis: 'sp-lace' } }].map(basisOf)).toEqual([
      'calibrated',
      'sp-lace',
      'sp-lace',
    ]);
  });
});

describe('the verdict', () => {
  const context = contextWith({ strategy: 'sp-lace' });

  it.each([
    ['saves', rule(30, 8), rule(9, 8)],
    ['saves-with-less-service', rule(30, 8), rule(2, 8)],
    ['buys-service', rule(2, 8), rule(9, 8)],
    ['costs-more', rule(9, 8), rule(30, 8)],
    ['costs-more', rule(10, 8), rule(9, 8)],
    ['unchanged', rule(9, 8), rule(9, 8)],
  ])('is %s from %j to %j', (verdict, today, proposed) => {
    expect(review(partAt(site({ usage, terms, today })), [proposed], context).verdict).toBe(verdict);
  });

  it('claims no saving without policies or orders', () => {
    const result = review(partAt(site({ usage, stock: stock(500) })), [rule(5, 6)], context);
    expect(result).toMatchObject({
      startingPoint: 'none',
      verdict: 'no-baseline',
      before: undefined,
      saving: undefined,
    });
  });

  it('rests on the ordering history where there are no policies', () => {
    const result = review(
      partAt(site({ usage, orders: dated([0, 100], [700, 100]), stock: stock(104) })),
      [rule(5, 6)],
      context,
    );
    expect(result).toMatchObject({ startingPoint: 'orders', verdict: 'saves' });
  });
});

describe('stock on hand', () => {
  const context = contextWith();
  const check = (record: Parameters<typeof site>[0], proposed = rule(2, 3), at = context) =>
    review(partAt(site(record)), [proposed], at).bySite[0];

  it('is excess beyond the reorder point, one lot, reservations and planned demand', () => {
    expect(check({ usage, stock: stock(20, 0, 4), planned: dated([1500, 6]) }).excessValue).toBe(100 * 5);
    expect(check({ usage, stock: stock(5) }).excessValue).toBe(0);
    expect(check({ usage, stock: stock(5) }, BUY_ON_DEMAND).excessValue).toBe(500);
  });

  it('is dead after two years without use, if the history is that long', () => {
    const idle = { usage: dated([700, 1]), stock: stock(2) };
    expect(check(idle).dead).toBe(true);
    expect(check({ ...idle, usage: dated([760, 1]) }).dead).toBe(false);
    expect(check({ ...idle, planned: dated([1500, 1]) }).dead).toBe(false);
    expect(check(idle, rule(2, 3), { ...context, historyStart: 800 }).dead).toBe(false);
  });

  it('is not dead while another site uses the part', () => {
    const part = partAt(site({ stock: stock(2) }), site({ site: 'NORTH', usage }));
    expect(review(part, [rule(0, 1), rule(1, 1)], context).stock!.dead.count).toBe(0);
  });

  it('takes -10 as ten backorders: no value, no excess and a certain shortage', () => {
    const result = review(partAt(site({ usage, stock: stock(-10) })), [rule(2, 3)], context);
    expect(result.stock!.onHandValue).toBe(0);
    expect(result.bySite[0]).toMatchObject({ excessValue: 0, stockOutRisk: 1 });
  });

  it('has the stock-out risk that the distribution of lead-time demand gives', () => {
    const lumpy = { terms, usage: { ...usage, quantities: usage.days.map((_, at) => 1 + (at % 4)) }, stock: stock(7) };
    const { values, probabilities } = demandOver(
      forecastCatalogue([partAt(site(lumpy))], context)[0].forecast.model,
      [0],
      terms.leadTimeDays,
    );
    expect(check(lumpy).stockOutRisk).toBeCloseTo(sum(probabilities.filter((_, at) => values[at] > 7)), 3);
  });

  it('has a stock-out risk that counts open orders', () => {
    const risk = (level?: ReturnType<typeof stock>) => check({ usage, terms, stock: level }).stockOutRisk!;
    expect(risk(stock(0))).toBeGreaterThan(0.6);
    expect(risk(stock(20))).toBeLessThan(0.02);
    expect(risk(stock(1, 3))).toBe(risk(stock(4)));
    expect(risk()).toBeUndefined();
  });
});

describe('a catalogue', () => {
  const { parts: records, context } = generateCatalogue({ seed: 3, parts: 90, sites: 3 });
  const parts = forecastCatalogue(records, context);
  const { decisions } = decideCatalogue(parts, context);
  const inBatchesOf = (size: number) =>
    Array.from({ length: parts.length / size }, (_, at) => [at * size, (at + 1) * size]).map(([from, to]) =>
      costBatch({ parts: parts.slice(from, to), decisions: decisions.slice(from, to), moves: [] }, context),
    );
  const [whole] = inBatchesOf(90);
  const evaluation = evaluate([whole.tally], noStudies, context);

  it('is evaluated the same in any batches', () => {
    const tallies = inBatchesOf(9).map(({ tally }) => JSON.parse(JSON.stringify(tally)));
    expect(evaluate(tallies, noStudies, context)).toEqual(evaluation);
  });

  it('has totals that add up from its parts, sites and classes', () => {
    const rows = whole.evaluations.flat();
    const { after, sites, classes, largestChanges, saving } = evaluation;
    expect(sum(rows.map((row) => row.before.yearlyCost - row.after.yearlyCost))).toBeCloseTo(saving!.yearly, 0);
    expect(sum(sites.map((each) => each.stockValueAfter))).toBeCloseTo(after.stockValue, 0);
    expect(sum(classes.map((each) => each.yearlyCost))).toBeCloseTo(after.cost.total - after.cost.review, 0);
    const size = (row: (typeof rows)[number] | (typeof largestChanges)[number]) =>
      Math.abs(row.after.yearlyCost - row.before.yearlyCost);
    const sizes = rows
      .filter((row) => row.changed)
      .map(size)
      .sort((a, b) => b - a);
    expect(largestChanges.map(size)).toEqual(sizes.slice(0, 20));
  });
});
