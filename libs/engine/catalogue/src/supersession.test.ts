import { toDay } from '@sparewise/domain';
import { assemble, imported, movement, priced } from './catalogue.fixture';
import { Names } from './names';
import { findCycle, successorsAt } from './supersession';

const link = (part, successor, date = '2026-01-01', factor = 1) => ({ part, successor, day: toDay(date), factor });
const noNames = new Names([]);

test('demand passes down a chain with its factors multiplied, and stock stays with the old part', () => {
  const { records, at } = assemble({
    parts: [priced('A'), priced('B'), priced('C')],
    supersessions: [link('A', 'B', '2025-06-01', 2), link('B', 'C', '2026-06-01', 3)],
    stock: [{ part: 'A', onHand: 9, onOrder: 0, reserved: 0 }],
    movements: [movement('2025-01-01', 'A', 1), movement('2026-01-01', 'B', 1), movement('2026-07-01', 'C', 1)],
  });
  expect(at('C')).toMatchObject({ usage: { quantities: [6, 3, 1] }, stock: undefined });
  expect(at('A')).toMatchObject({ usage: { quantities: [] }, stock: { onHand: 9 } });
  expect(records.get('A').supersededBy).toBe('C');
});

test('a superseded part needs no master data, and its own units are converted first', () => {
  const { at, unplanned } = assemble({
    parts: [priced('B')],
    units: [{ part: 'A', unit: 'BOX', factor: 5 }],
    supersessions: [link('A', 'B', '2026-01-01', 2)],
    movements: [movement('2025-01-01', 'A', 1, { unit: 'BOX' })],
  });
  expect(at('B').usage.quantities).toEqual([10]);
  expect(unplanned).toEqual([]);
});

test('a chain stops at the link that is not yet in force', () => {
  const links = imported([link('A', 'B'), link('B', 'C', '2027-01-01')]);
  expect([...successorsAt(links, noNames, toDay('2026-12-31'))]).toEqual([['A', { part: 'B', factor: 1 }]]);
});

test('a cycle is found, also through a cross-reference, and two ways to one part are none', () => {
  const parts = (links, names = noNames) => findCycle(imported(links), names)?.map(({ row }) => row.part);
  expect(parts([link('X', 'A'), link('A', 'B'), link('B', 'C'), link('C', 'A', '2030-01-01')])).toEqual([
    'A',
    'B',
    'C',
  ]);
  expect(parts([link('A', 'B')], new Names(imported([{ kind: 'part', from: 'B', to: 'A' }])))).toEqual(['A']);
  expect(parts([link('A', 'C'), link('B', 'C'), link('C', 'D')])).toBeUndefined();
});

test('a chain of 50,000 links needs no deep stack', () => {
  const links = imported(Array.from({ length: 50_000 }, (_, at) => link(`P${at}`, `P${at + 1}`)));
  expect(findCycle(links, noNames)).toBeUndefined();
  expect(successorsAt(links, noNames, toDay('2026-12-31')).get('P0').part).toBe('P50000');
});
