import { classLimits, rankOf } from './class-limits';

const upTo = (count, value) => Array.from({ length: count }, (_, at) => value(at + 1));

function split(values) {
  const limits = classLimits(values);
  return [0, 1, 2].map((rank) => values.filter((value) => rankOf(value, limits) === rank).length);
}

test.each([
  ['1 to 100', upTo(100, (i) => i), [40, 21, 39]],
  ['their squares', upTo(100, (i) => i * i), [34, 17, 49]],
  ['1000 / i', upTo(1000, (i) => 1000 / i), [131, 134, 735]],
])('splits %s as the R package ABCanalysis does, within 2%% of the items', (_, values, expected) => {
  split(values).forEach((size, rank) =>
    expect(Math.abs(size - expected[rank])).toBeLessThanOrEqual(values.length / 50),
  );
});

test('equal values share a class', () => {
  expect(split([...Array(5).fill(9), ...Array(15).fill(3), ...Array(80).fill(1)])).toEqual([20, 0, 80]);
});

test('values that cannot be ranked are middle, and zeros are low', () => {
  expect(split([7, 7, 7])).toEqual([0, 3, 0]);
  expect(split([7])).toEqual([0, 1, 0]);
  expect(split([0, 0])).toEqual([0, 0, 2]);
  expect(classLimits([])).toEqual({});
});

test('a dominant value is high on its own', () => {
  expect(split([1e7, ...upTo(50, (i) => i)])).toEqual([1, 0, 50]);
});

test('unused parts do not move the limits', () => {
  const values = upTo(100, (i) => i);
  expect(classLimits([...values, ...Array(900).fill(0)])).toEqual(classLimits(values));
});

test('merging near-equal values keeps the exact limits of an even spread', () => {
  // The curve is 2x - x², whose limits lie at 41.02% and 61.45% of the items.
  const [high, middle] = split(upTo(200_000, (i) => i));
  expect(high / 200_000).toBeCloseTo(0.4102, 2);
  expect((high + middle) / 200_000).toBeCloseTo(0.6145, 2);
});
