import { spLace } from '.';
import { AS_OF, contextOf, drawn, partOf, plan, testStrategyContract, withForecast } from './parts.fixture';

testStrategyContract(spLace);

const SITES = ['EAST', 'MAIN', 'WEST'];
const LIMITS = { unitCost: { high: 1000, middle: 100 }, withdrawals: { high: 10, middle: 4 } };

/** Decides one part under fixed limits, and gives the decisions by site. */
function decided(terms, sites, context = contextOf()) {
  const part = withForecast(partOf('P', terms, sites), context);
  const keys = Object.keys(spLace.survey([part], context).limits);
  const survey = { limits: Object.fromEntries(keys.map((key) => [key, LIMITS])) };
  return Object.fromEntries(spLace.decide(part, survey, context).map((decision) => [decision.site, decision]));
}

test.each([
  ['HX', 'alpha', 1000, 10],
  ['HY', 'alpha', 1000, 4],
  ['MX', 'alpha', 100, 10],
  ['HZ', 'beta', 1000, 3],
  ['MY', 'beta', 999, 9],
  ['LX', 'beta', 99, 10],
  ['LY', 'gamma', 99, 9],
  ['MZ', 'gamma', 100, 3],
  ['LZ', 'gamma', 99, 3],
])('%s is %s', (name, group, unitCost, withdrawals) => {
  const { EAST } = decided({ unitCost }, { EAST: drawn(withdrawals), MAIN: drawn(20) });
  expect(EAST).toMatchObject({ class: name, details: { group } });
  expect(EAST.rule).toMatchObject(group === 'gamma' ? { suppliedFrom: 'MAIN' } : { stocked: true });
});

test('the centre is classed and stocked on its own demand and its branches’ gamma demand', () => {
  const { EAST, MAIN, WEST } = decided({}, { EAST: drawn(9, 4), MAIN: drawn(2, 4), WEST: drawn(30) });
  expect(MAIN).toMatchObject({ class: 'LX', rule: { reorderPoint: 6, orderQuantity: 15 } });
  expect(MAIN.reason).toBe(
    'Low cost, frequent use (LX, beta): 11 withdrawals, counting 1 other site. Order 15 when stock falls to 6: ' +
      '1.2 used in a lead time of 10 days, plus 4 of safety stock for 95% service. The lot is the economic one.',
  );
  expect(EAST).toMatchObject({ rule: { suppliedFrom: 'MAIN' }, expectedFillRate: 0.95 });
  expect(WEST.rule.stocked).toBe(true);
});

test('pooled normal demand takes its deviation from the pooled history', () => {
  const terms = { unitCost: 10, leadTimeDays: 60 };
  const halves = [0, 1].map((half) => {
    const days = drawn(12, 100).days.filter((_, at) => at % 2 === half);
    return { days, quantities: days.map(() => 100) };
  });
  const { MAIN } = decided(terms, { EAST: halves[0], MAIN: halves[1] });
  expect(MAIN.details).toMatchObject({ distribution: 'normal', safety_stock: 0 });
});

test('what is gamma at the centre too is bought on demand everywhere', () => {
  const decisions = Object.values(decided({}, { EAST: drawn(2), MAIN: drawn(2) }));
  for (const decision of decisions) expect([decision.rule, decision.expectedFillRate]).toEqual([{ stocked: false }, 0]);
});

test('stock_gamma has the centre stock it instead', () => {
  const { EAST, MAIN } = decided({}, { EAST: drawn(2), MAIN: drawn(2) }, contextOf({ sp_lace: { stock_gamma: true } }));
  expect([MAIN.class, MAIN.rule.stocked, EAST.rule.suppliedFrom]).toEqual(['LY', true, 'MAIN']);
});

test('a costly part with one withdrawal is bought on demand, as the wheel axle of Table 5 is', () => {
  const axle = (settings) => decided({ unitCost: 3206.4 }, { MAIN: drawn(1, 3) }, contextOf(settings)).MAIN;
  expect(axle({})).toMatchObject({ class: 'HZ', rule: { stocked: false } });
  expect(axle({ sp_lace: { costly_from: 3206.4 } }).rule.stocked).toBe(false);
  expect(axle({ sp_lace: { costly_from: 5000 } }).rule.stocked).toBe(true);
});

test('one unit in the history is bought on demand at any price', () => {
  const context = contextOf({ sp_lace: { costly_from: 1e9 } });
  expect(decided({ unitCost: 2000 }, { MAIN: drawn(1) }, context).MAIN.rule.stocked).toBe(false);
});

test('a long history counts all its withdrawals, and takes demand as a yearly rate', () => {
  const { MAIN } = decided({ unitCost: 2000 }, { MAIN: drawn(2) }, contextOf({}, 4));
  expect(MAIN).toMatchObject({
    rule: { stocked: true },
    details: { classed_withdrawals: 2, served_units_per_year: 0.5 },
  });
});

test('a cheap part is bought for the period of analysis, not in its economic lot', () => {
  expect(decided({ unitCost: 0.1 }, { MAIN: drawn(12) }, contextOf({}, 4)).MAIN.rule.orderQuantity).toBe(12);
  expect(decided({ unitCost: 0.1 }, { MAIN: drawn(12) }).MAIN.rule.orderQuantity).toBe(12);
});

test('a branch with no demand draws on the centre even for a costly part', () => {
  expect(decided({ unitCost: 2000 }, { EAST: drawn(0), MAIN: drawn(5) }).EAST.rule.suppliedFrom).toBe('MAIN');
});

test('demand planned for the coming year counts as withdrawals', () => {
  const planned = { days: [AS_OF - 1, AS_OF + 30, AS_OF + 400], quantities: [5, 5, 5] };
  const { MAIN } = decided({}, { MAIN: { usage: drawn(9), planned } });
  expect(MAIN).toMatchObject({ class: 'LX', details: { classed_withdrawals: 10 } });
  expect(MAIN.details.served_units_per_year).toBeCloseTo(14, 1);
});

test('extra_withdrawals adjusts the count either way, and must be a number', () => {
  const classWith = (text) => decided({ attributes: { extra_withdrawals: text } }, { MAIN: drawn(9) }).MAIN.class;
  expect(['1', '-6', '0,5', ''].map(classWith)).toEqual(['LX', 'LZ', 'LY', 'LY']);
  expect(() => classWith('some')).toThrow('part P: extra_withdrawals is "some"');
  expect(() => classWith('1,000')).toThrow('plain number');
});

test('a part’s own service level replaces the general one', () => {
  const [usual, own] = [{}, { serviceLevel: 0.999 }].map((terms) => decided(terms, { MAIN: drawn(44) }).MAIN);
  expect([usual.rule.reorderPoint, own.rule.reorderPoint, own.expectedFillRate]).toEqual([6, 9, 0.999]);
});

test('each central site pools its own parts, and has its own limits', () => {
  const family = (centre, scale) =>
    Array.from({ length: 30 }, (_, at) => {
      const usage = Object.fromEntries(SITES.map((site) => [site, drawn(1 + ((at * 7) % 30))]));
      return partOf(`${centre}${at}`, { unitCost: scale * (at + 1) }, usage, centre);
    });
  const both = plan(spLace, [...family('MAIN', 1), ...family('WEST', 100)]);
  expect(both.decisions.slice(30)).toEqual(plan(spLace, family('WEST', 100)).decisions);
  expect(
    new Set(both.decisions.slice(30).flatMap((part) => part.flatMap(({ rule }) => rule.suppliedFrom ?? []))),
  ).toEqual(new Set(['WEST']));
  expect(both.notes[0]).toMatch(/^Classes at EAST \(branch of MAIN\): unit cost H from 19, M from 12, else L/);
});

test('a catalogue of one used part stocks it', () => {
  expect(plan(spLace, [partOf('P', {}, { MAIN: drawn(5) })]).at('P')).toMatchObject({
    class: 'MY',
    rule: { stocked: true },
  });
});
