import { fiveGroup } from '.';
import { contextOf, drawn, partOf, plan, testStrategyContract } from '../../sp-lace/src/parts.fixture';

testStrategyContract(fiveGroup);

const planOne = (terms, usage = drawn(1), options = {}) =>
  plan(fiveGroup, [partOf('P', terms, { MAIN: usage })], contextOf({ five_group: options }));
const decided = (...given) => planOne(...given).at('P');

test.each([
  ['fuse', 'generic', 'vital', 2, 0.9, 0, 'A'],
  ['cap coupling', 'generic', 'vital', 15, 46.79, 0, 'A'],
  ['KF-center ring', 'generic', 'essential', 2, 11.68, 0, 'B'],
  ['round belt', 'specific', 'essential', 15, 79.77, 0.00279, 'C'],
  ['clamping blade', 'specific', 'essential', 15, 3314, 0.03018, 'D'],
  ['round vinyl cap', 'specific', 'desirable', 15, 0.7, 0.00012, 'E'],
])('the %s of Figure 8 goes to its group', (_, kind, criticality, leadTimeDays, unitCost, chance, group) => {
  const failures = chance > 0 ? { installedBase: 1, mttfDays: -leadTimeDays / Math.log(1 - chance) } : {};
  const decision = decided({ criticality, leadTimeDays, unitCost, ...failures, attributes: { kind } });
  expect(decision.class).toBe(group);
  expect(decision.details.failure_probability).toBe(chance || undefined);
});

test('more machines turn one unit into two, at the probability that is set', () => {
  const blade = { criticality: 'vital', unitCost: 3000, leadTimeDays: 20, mttfDays: 1000 };
  expect(decided({ ...blade, installedBase: 2 }).rule).toEqual({ stocked: true, reorderPoint: 0, orderQuantity: 1 });
  expect(decided({ ...blade, installedBase: 3 }).rule).toEqual({ stocked: true, reorderPoint: 1, orderQuantity: 1 });
  expect(decided({ ...blade, installedBase: 3 }, drawn(1), { failure_probability: 0.06 }).class).toBe('D');
});

test('without an MTTF the history gives the failure rate', () => {
  const terms = { criticality: 'vital', unitCost: 3000 };
  expect([1, 2].map((count) => decided(terms, drawn(count)).class)).toEqual(['D', 'C']);
});

test('a part is generic by batches, machines or frequency, unless its kind is stated', () => {
  const kindOf = (terms, usage) => decided(terms, usage).details.kind;
  expect([kindOf({}, drawn(2, 4)), kindOf({ installedBase: 20 }), kindOf({}, drawn(7))]).toEqual(
    Array(3).fill('generic'),
  );
  expect([kindOf({}, drawn(3)), kindOf({ attributes: { kind: 'Specific' } }, drawn(2, 4))]).toEqual([
    'specific',
    'specific',
  ]);
});

test('normal demand takes the normal level, and other demand its cumulative frequency', () => {
  const terms = { criticality: 'vital', leadTimeDays: 2 };
  const bell = { ...drawn(12), quantities: [33, 18, 48, 26, 40, 8, 58, 33, 22, 44, 30, 36] };
  expect(decided(terms, bell)).toMatchObject({ rule: { reorderPoint: 10 }, details: { distribution: 'normal' } });
  expect(decided(terms, drawn(2, 9))).toMatchObject({
    rule: { reorderPoint: 9 },
    details: { distribution: 'frequency' },
  });
});

test('a generic part without history is stocked for its expected failures', () => {
  const terms = { criticality: 'vital', installedBase: 100, mttfDays: 500 };
  expect(decided(terms, drawn(0)).rule).toEqual({ stocked: true, reorderPoint: 5, orderQuantity: 19 });
});

test('the service levels follow the general one unless they are set', () => {
  const promised = (settings, criticality) =>
    plan(fiveGroup, [partOf('P', { criticality }, { MAIN: drawn(9) })], contextOf(settings)).at('P').expectedFillRate;
  expect([promised({}, 'vital'), promised({}, 'desirable')]).toEqual([0.98, 0.95]);
  expect(promised({ service_level: 0.9 }, 'vital')).toBe(0.96);
  expect(promised({ five_group: { service_level_a: 0.99 } }, 'vital')).toBe(0.99);
});

test('criticality comes from the function and the impact, by a matrix that can be replaced', () => {
  const rated = (attributes, options) => decided({ attributes }, drawn(1), options).details.classed_criticality;
  const own = { 'Fire Guard': { none: 'essential', quality: 'vital', productivity: 'vital', stop: 'vital' } };
  expect(rated({ production_impact: 'Sudden stop' })).toBe('vital');
  expect(rated({ production_impact: 'quality', function: 'auxiliary' })).toBe('desirable');
  expect(rated({ production_impact: 'none', function: 'fire guard' }, { criticality_matrix: own })).toBe('essential');
  expect(() => rated({ production_impact: 'big' })).toThrow('part P: production_impact is "big"');
  expect(() => rated({ production_impact: 'none', function: '__proto__' })).toThrow('has no function "__proto__"');
});

test('a part without any criticality is planned on the default, and the findings say so', () => {
  const { at, notes } = planOne({}, drawn(1), { default_criticality: 'desirable' });
  expect(at('P')).toMatchObject({ class: 'E', reason: expect.stringContaining('taken as desirable') });
  expect(notes).toContainEqual(expect.stringMatching(/^1 of 1 parts have no criticality.*taken as desirable/));
});

test('the yearly costs of the group and its alternatives are given, and a cheaper one is pointed out', () => {
  const terms = { criticality: 'vital', unitCost: 500, installedBase: 1, mttfDays: 365.25 };
  const { details, reason } = decided(terms, drawn(1), { downtime_cost_per_day: 2000 });
  // 10 days' mean is 0.027379 failures: P(X >= 1) = 0.027007 and P(X >= 2) = 0.000368.
  expect(details).toMatchObject({ holding_cost_c: 200, shortage_cost_c: 2.45, cost_d: 370.07, cost_e: 20_000 });
  expect(reason).toMatch(/^Group D.*group C would cost 202.45 a year against 370.07/);
  expect(decided(terms).details.shortage_cost_d).toBeUndefined();
});

test('a lesser impact loses a share of the day, and a part’s own downtime cost counts in full', () => {
  const lost = (attributes) =>
    decided({ installedBase: 1, mttfDays: 365.25, attributes }, drawn(1), { downtime_cost_per_day: 1000 }).details
      .cost_e;
  expect(lost({ production_impact: 'quality' })).toBe(2750);
  expect(lost({ production_impact: 'quality', downtime_cost_per_day: '40' })).toBe(400);
});

test('a vital part is kept wherever it is installed, used or not, and not elsewhere', () => {
  const sites = { EAST: { terms: { installedBase: 1 } }, MAIN: {}, WEST: {} };
  const { at } = plan(fiveGroup, [partOf('P', { criticality: 'vital' }, sites)]);
  expect([at('P', 'EAST').class, at('P').class]).toEqual(['C', 'C']);
  expect(at('P', 'WEST').rule).toEqual({ stocked: false, suppliedFrom: 'MAIN' });
});
