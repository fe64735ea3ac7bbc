import { weighCriteria } from './ahp';

const compared = (...rows) => rows.map(([more, less, times]) => ({ more, less, times }));

test('weights and consistency agree with numpy’s eigenvector', () => {
  const { criteria, consistencyRatio } = weighCriteria(compared(['a', 'b', 3], ['a', 'c', 5], ['b', 'c', 3]));
  [0.636986, 0.258285, 0.104729].forEach((weight, at) => expect(criteria[at].weight).toBeCloseTo(weight, 5));
  expect(consistencyRatio).toBeCloseTo(0.033199, 5);
});

test('comparisons that agree have a ratio of zero, and circular ones a large one', () => {
  expect(weighCriteria(compared(['a', 'b', 2], ['b', 'c', 2], ['a', 'c', 4])).consistencyRatio).toBeCloseTo(0, 9);
  expect(weighCriteria(compared(['a', 'b', 5], ['b', 'c', 5], ['c', 'a', 5])).consistencyRatio).toBeGreaterThan(1);
});

test('each pair must be compared exactly once', () => {
  expect(() => weighCriteria(compared(['a', 'b', 2], ['b', 'c', 2]))).toThrow('compare a with c once, not 0 times');
  expect(() => weighCriteria(compared(['a', 'b', 2], ['b', 'a', 2]))).toThrow('not 2 times');
  expect(() => weighCriteria(compared(['a', 'a', 2]))).toThrow('with itself');
});
