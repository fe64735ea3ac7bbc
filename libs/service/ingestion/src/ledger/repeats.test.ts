import fc from 'fast-check';
import { csv, MOVEMENTS, PARTS, useIngestion } from '../ingestion.fixture';

const service = useIngestion();
const WITH_ID = `${MOVEMENTS},id`;

async function workspaceWith(...files) {
  const workspace = service.workspace();
  await workspace.add({ 'parts.csv': csv(PARTS, 'A,1,1') });
  const responses = [];
  for (const content of files) responses.push(await workspace.add({ 'movements.csv': content }));
  return { ...workspace, last: responses.at(-1), quantities: async () => (await workspace.site()).usage.quantities };
}

test('overlapping exports count each withdrawal once, and say how many they repeat', async () => {
  const { quantities, last } = await workspaceWith(
    csv(MOVEMENTS, '2026-01-01,A,N,1', '2026-02-01,A,N,2'),
    csv(MOVEMENTS, '2026-02-01,A,N,2', '2026-02-01,A,N,2', '2026-03-01,A,N,3'),
  );
  expect(await quantities()).toEqual([1, 2, 2, 3]);
  expect(last).toMatchObject({
    import: { rowsAdded: 2, rowsRepeated: 1 },
    reports: [{ rows: { used: 2, duplicate: 1 } }],
  });
});

test('equal rows from two sources are two withdrawals', async () => {
  const file = csv(WITH_ID, '2026-01-01,A,N,1,x');
  const workspace = await workspaceWith(file);
  await workspace.add({ 'movements.csv': file }, { source: 'other' });
  expect(await workspace.quantities()).toEqual([1, 1]);
});

test('a newer row with the same id corrects the older, until it is undone', async () => {
  const { quantities, undo, last } = await workspaceWith(
    csv(WITH_ID, '2026-01-01,A,N,10,x'),
    csv(WITH_ID, '2026-03-01,A,N,1,x'),
  );
  expect(await quantities()).toEqual([1]);
  expect(last.reports[0].remarks).toContainEqual(expect.stringContaining('corrects 1 earlier movement'));
  await undo(last.import.number);
  expect(await quantities()).toEqual([10]);
});

test('equal rows with other ids both count, and a row that is there twice with its id counts once', async () => {
  const { quantities, last } = await workspaceWith(
    csv(WITH_ID, '2026-01-01,A,N,1,x', '2026-01-01,A,N,1,y', '2026-01-01,A,N,1,x'),
  );
  expect(await quantities()).toEqual([1, 1]);
  expect(last.reports[0].rows).toMatchObject({ used: 2, duplicate: 1 });
});

test('an id that is a document’s number loses none of the document’s rows', async () => {
  const { quantities } = await workspaceWith(
    csv(WITH_ID, '2026-01-01,A,N,1,WO', '2026-02-01,A,N,5,WO'),
    csv(WITH_ID, '2026-02-01,A,N,5,WO', '2026-03-01,A,N,2,WO'),
  );
  expect(await quantities()).toEqual([1, 5, 2]);
});

test('a newer sheet’s total for a month replaces the older', async () => {
  const { quantities } = await workspaceWith(
    csv('part,2026-01,2026-02,2026-03', 'A,4,0,3'),
    csv('part,2026-02,2026-03,2026-04', 'A,0,7,1'),
  );
  expect(await quantities()).toEqual([4, 7, 1]);
});

test('after any exports of one ledger and any undos, it holds exactly the rows that an export in force covers', async () => {
  const booking = fc.record({ day: fc.integer({ min: 1, max: 6 }), quantity: fc.integer({ min: 1, max: 2 }) });
  const step = fc.record({
    from: fc.integer({ min: 1, max: 6 }),
    days: fc.nat(4),
    ids: fc.boolean(),
    undo: fc.option(fc.nat(5), { freq: 2 }),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(booking, { minLength: 8, maxLength: 14 }),
      fc.array(step, { minLength: 4, maxLength: 6 }),
      async (ledger, steps) => {
        const workspace = service.workspace();
        const inForce = new Map();
        for (const [turn, { from, days, ids, undo }] of steps.entries()) {
          const covered = [...ledger.keys()].filter((at) => ledger[at].day >= from && ledger[at].day <= from + days);
          if (covered.length === 0) continue;
          const lines = covered.map(
            (at) => `2026-01-0${ledger[at].day},A,N,${ledger[at].quantity}${ids ? `,${at}` : ''}`,
          );
          const files = {
            'movements.csv': csv(ids ? WITH_ID : MOVEMENTS, ...lines),
            'settings.yaml': `order_cost: ${turn}`,
          };
          inForce.set((await workspace.add(files)).import.number, covered);
          if (undo !== null) {
            const number = [...inForce.keys()][undo % inForce.size];
            await workspace.undo(number);
            inForce.delete(number);
          }
          expect((await workspace.counts()).movements).toBe(new Set([...inForce.values()].flat()).size);
        }
      },
    ),
    { seed: 4, numRuns: 15 },
  );
});
