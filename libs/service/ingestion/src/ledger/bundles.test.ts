import { MOVEMENT_TYPES, toDay, toIsoDate } from '@sparewise/domain';
import { csvLine } from '@sparewise/files-tables';
import { Database } from '@sparewise/platform-database';
import fc from 'fast-check';
import { csv, MOVEMENTS, PARTS, useIngestion } from '../ingestion.fixture';

const service = useIngestion();

const OF_WORKSPACE = 'source_id IN (SELECT id FROM sources WHERE workspace = $1)';
const query = (sql, { id }) => service.host.get('ingestion', Database).query(sql, [id]);

async function bundledFiles(workspace) {
  const files = await query(`SELECT name FROM files WHERE ${OF_WORKSPACE} AND bundled ORDER BY id`, workspace);
  return files.map(({ name }) => name);
}

const NAMES = ['A', 'a', 'OLD', 'B\\t"', 'Ü🔧', 'A part whose number is longer than forty characters'];

const movement = fc.tuple(
  fc.oneof({ weight: 200, arbitrary: fc.integer({ min: 0, max: 700 }) }, fc.constantFrom(-25_000, 20_000)),
  fc.constantFrom(...NAMES),
  fc.constantFrom('', 'N', 'S\\', 'Ö'),
  fc.constantFrom(0, 1, 1, 2, 0.125, -3, 1e9),
  fc.constantFrom('issue', 'issue', ...MOVEMENT_TYPES),
  fc.constantFrom('', '', '', 'PO "1"\t\\', 'PO 2'),
  fc.constantFrom('', '', '', 12.5),
  fc.constantFrom('', '', '', '2026-12-01'),
);

test.each([{}, { as_of: '2025-09-30' }, { as_of: '2025-09-30', import: { future_planned: true } }])(
  'a snapshot from bundles equals one from the rows, under %j',
  async (settings) => {
    const rows = fc.sample(movement, { seed: 1, numRuns: 5000 });
    const workspace = service.workspace();
    await workspace.add({
      'parts.csv': csv(PARTS) + NAMES.map((name) => csvLine([name, 10, 5])).join(''),
      'supersessions.csv': csv('part,successor,date', 'OLD,A,2025-03-01'),
      'movements.csv':
        csv(`${MOVEMENTS},type,reference,unit_cost,due_date`) +
        rows.map(([day, ...rest]) => csvLine([toIsoDate(toDay('2024-06-01') + day), ...rest])).join(''),
    });
    expect(await bundledFiles(workspace)).toEqual(['movements.csv']);
    const bundled = await workspace.snapshot(settings);
    expect(bundled.records.length).toBeGreaterThan(3);

    await query(`UPDATE movements SET line = line WHERE ${OF_WORKSPACE}`, workspace);
    expect(await bundledFiles(workspace)).toEqual([]);
    const loose = await workspace.snapshot(settings);
    expect({ ...bundled, reviewId: loose.reviewId }).toEqual(loose);
  },
);

test('a file loses its bundles when one of its rows is marked or deleted, and the others keep theirs', async () => {
  const workspace = service.workspace();
  const quantities = async () => (await workspace.site()).usage.quantities;
  await workspace.add({ 'parts.csv': csv(PARTS, 'A,1,1'), 'january.csv': csv(MOVEMENTS, '2026-01-05,A,N,1') });
  await workspace.add({ 'february.csv': csv(MOVEMENTS, '2026-02-05,A,N,2') });
  await workspace.add({ 'march.csv': csv(MOVEMENTS, '2026-02-05,A,N,2', '2026-03-05,A,N,3') });
  await workspace.push('april', [{ date: '2026-04-05', part: 'A', site: 'N', quantity: 4 }]);
  expect(await bundledFiles(workspace)).toEqual(['january.csv', 'february.csv']);
  expect(await quantities()).toEqual([1, 2, 3, 4]);

  await workspace.undo(2);
  expect(await bundledFiles(workspace)).toEqual(['january.csv']);
  expect(await quantities()).toEqual([1, 2, 3, 4]);
});

test('a column that is first filled far down the file is stored from there on', async () => {
  const workspace = service.workspace();
  const plain = Array.from({ length: 10_000 }, () => '2026-01-05,A,N,1,');
  await workspace.add({ 'movements.csv': csv(`${MOVEMENTS},reference`, ...plain, '2026-01-06,A,N,2,WO-1') });
  const stored = `SELECT reference, sum(quantity) AS units FROM movements WHERE ${OF_WORKSPACE} GROUP BY 1 ORDER BY 1`;
  expect(await query(stored, workspace)).toEqual([
    { reference: 'WO-1', units: 2 },
    { reference: null, units: 10_000 },
  ]);
});
