import { RecentBatches } from './recent-batches';

const bytes = (length: number) => new Uint8Array(length);

test('a copy is found only once its own transaction has committed', () => {
  const recent = new RecentBatches();
  const commitFirst = recent.stage('key', bytes(1));
  const commitSecond = recent.stage('key', bytes(2));
  commitFirst();
  expect(recent.find('key')).toBeUndefined();
  commitSecond();
  expect(recent.find('key')).toHaveLength(2);
});

test('the oldest copies make room, and one that is too large is not kept', () => {
  const recent = new RecentBatches(10);
  for (const key of ['a', 'b', 'c']) recent.stage(key, bytes(4))();
  expect(['a', 'b', 'c'].map((key) => recent.find(key)?.length)).toEqual([undefined, 4, 4]);
  recent.stage('d', bytes(11))();
  expect(recent.find('d')).toBeUndefined();
});

test('copies go with their review, and otherwise within a minute', () => {
  jest.useFakeTimers();
  const recent = new RecentBatches();
  for (const key of ['one 0', 'two 0']) recent.stage(key, bytes(1))();
  recent.forget('one');
  expect([recent.find('one 0'), recent.find('two 0')]).toEqual([undefined, bytes(1)]);
  jest.advanceTimersByTime(60_000);
  expect(recent.find('two 0')).toBeUndefined();
  jest.useRealTimers();
});
