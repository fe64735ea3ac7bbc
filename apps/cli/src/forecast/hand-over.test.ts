import { HandOver } from './hand-over';

test('a slice’s text stays whole until it must have been written, and its memory is then used again', () => {
  const handOver = new HandOver(4);
  const textOf = (slice) => new Uint8Array(slice === 9 ? 500 : 100).fill(slice);
  const copies = new Map();
  for (const slice of [0, 1, 3, 4, 6, 7, 8, 9, 10, 12, 13, 14, 20]) {
    copies.set(slice, handOver.copyOf(textOf(slice), slice));
    for (const [earlier, copy] of copies) if (earlier + 4 > slice) expect(copy).toEqual(textOf(earlier));
  }
  expect(new Set([...copies.values()].map(({ buffer }) => buffer)).size).toBeLessThanOrEqual(5);
});
