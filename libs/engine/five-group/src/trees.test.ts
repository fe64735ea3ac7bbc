import { leafOf, levelOf } from './trees';

const LEVELS = ['low', 'medium', 'high'];

// One word for each lead time, from low to high; one letter in it for each price. ? goes by probability.
test.each([
  ['generic', 'vital', 'AAB AAA AAA'],
  ['generic', 'essential', 'BBB AAA AAA'],
  ['generic', 'desirable', 'BBB BBB BBB'],
  ['specific', 'vital', 'C?? C?? C??'],
  ['specific', 'essential', '??? C?? C??'],
  ['specific', 'desirable', 'EEE EEE DDE'],
])('the tree for %s, %s parts has the leaves %s', (kind, criticality, leaves) => {
  const words = LEVELS.map((leadTime) =>
    LEVELS.map((price) => leafOf({ kind, criticality, leadTime, price })).join(''),
  );
  expect(words.join(' ').replaceAll('by-probability', '?')).toBe(leaves);
});

test('a value on a limit belongs to the lower level', () => {
  expect([7, 7.1, 30, 31].map((days) => levelOf(days, [7, 30]))).toEqual(['low', 'medium', 'medium', 'high']);
});
