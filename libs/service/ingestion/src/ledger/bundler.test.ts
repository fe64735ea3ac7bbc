import { MOVEMENT_TYPES } from '@sparewise/domain';
import fc from 'fast-check';
import { Bundler } from './bundler';
import { readBundle } from './bundles';

/** The rows of the loads for one table, each as its cells' bytes. */
function rowsFor(table, loads) {
  const bytes = Buffer.concat(loads.filter(([target]) => target.startsWith(table)).map(([, rows]) => rows));
  const rows = [];
  for (let at = 0; at < bytes.length;) {
    const length = bytes.readInt16BE((at += 2) - 2);
    const cell = () => {
      const size = bytes.readInt32BE((at += 4) - 4);
      return size < 0 ? undefined : bytes.subarray(at, (at += size));
    };
    rows.push(Array.from({ length }, cell));
  }
  return rows;
}

function movementsIn(loads) {
  const found = [];
  for (const [, , , part, data] of rowsFor('movement_bundles', loads)) {
    readBundle(`${data}`, (line, day, quantity, type, site, extras = []) => {
      const [id, reference, unit, unitCost, dueDay] = extras.map((value) => value ?? undefined);
      found[line] = { part: `${part}`, site, day, quantity, type, id, reference, unit, unitCost, dueDay };
    });
  }
  return found;
}

const seldom = (...values) => fc.constantFrom(undefined, undefined, undefined, ...values);
const movement = fc.record({
  part: fc.constantFrom('A', 'B', 'Ö'),
  site: fc.constantFrom(undefined, 'N', 'S"'),
  day: fc.integer({ min: -7000, max: 47_000 }),
  quantity: fc.constantFrom(0, 1, -2, 0.1, 1e15, Infinity),
  type: fc.constantFrom(...MOVEMENT_TYPES),
  id: seldom('7'),
  unitCost: seldom(2.5, Infinity),
  dueDay: seldom(0),
});

test('each stretch of a file comes back as it was added, with nothing of the stretch before', () => {
  const bundler = new Bundler({ sourceId: 1, id: 1 });
  for (const [seed, numRuns] of [9000, 5000, 1, 0].entries()) {
    const movements = fc.sample(movement, { seed, numRuns });
    movements.forEach((row, line) => bundler.add(row, line));
    expect(movementsIn([...bundler.flush()])).toEqual(movements);
  }
});

test('text is bundled as PostgreSQL stores it', () => {
  const bundler = new Bundler({ sourceId: 1, id: 1 });
  const plain = { part: 'AB', site: 'NS', day: 1, quantity: 1, type: 'issue', id: '12\ufffd' };
  bundler.add(plain, 0);
  bundler.add({ ...plain, part: 'A\0B', site: 'N\0S', id: '1\u00002\ud800' }, 1);
  expect(movementsIn([...bundler.flush()])).toEqual([plain, plain]);
});
