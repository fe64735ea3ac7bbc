import { MovementBooked } from '@sparewise/contracts';
import { eventually, publishFrom } from '@sparewise/platform-testing';
import { csv, MOVEMENTS, PARTS, useIngestion } from '../ingestion.fixture';

const service = useIngestion();
const issue = (quantity, more = {}) => ({ date: '2026-03-01', part: 'A', site: 'N', quantity, ...more });

test('a push is applied once however often it is sent, and its key cannot serve for other movements', async () => {
  const workspace = service.workspace();
  const answers = await Promise.all([1, 2, 3].map(() => workspace.push('k', [issue(1), issue(1)])));
  expect(answers.map(({ added }) => added)).toEqual([2, 2, 2]);
  expect(answers.filter(({ replayed }) => replayed)).toHaveLength(2);
  await expect(workspace.push('k', [issue(9)])).rejects.toMatchObject({ kind: 'conflict' });
  expect((await workspace.counts()).movements).toBe(2);
});

test('equal pushes under other keys are other withdrawals, unless they carry the same id', async () => {
  const workspace = service.workspace();
  await workspace.add({ 'parts.csv': csv(PARTS, 'A,1,1') });
  await workspace.push('1', [issue(1), issue(5, { id: 'x' })]);
  expect(await workspace.push('2', [issue(1), issue(4, { id: 'x' }), issue(-2)])).toMatchObject({
    added: 2,
    repeated: 1,
    importNumber: 2,
  });
  expect((await workspace.site()).usage.quantities).toEqual([4, 1, 1, -2]);
});

test('a later export does not double what was pushed, and the day’s feed can be undone', async () => {
  const workspace = service.workspace();
  await workspace.push('1', [issue(1)]);
  await workspace.push('2', [issue(1), issue(3)]);
  await workspace.add({ 'movements.csv': csv(MOVEMENTS, '2026-03-01,A,N,1', '2026-03-01,A,N,1') });
  expect((await workspace.counts()).movements).toBe(3);
  await workspace.undo(1);
  expect((await workspace.counts()).movements).toBe(2);
});

test('one bad movement refuses the push, and is named', async () => {
  const workspace = service.workspace();
  await expect(workspace.push('1', [issue(1), issue(1, { date: '2026-02-30' })])).rejects.toThrow(
    'movement 2, date: must be a date',
  );
  await expect(workspace.push('', [issue(1)])).rejects.toThrow('idempotency key');
  expect((await workspace.counts()).movements).toBe(0);
});

test('a malformed event becomes a dead letter, and the next one is booked', async () => {
  const workspace = service.workspace();
  for (const quantity of ['two', 2]) {
    await publishFrom(service.host, 'ingestion', MovementBooked, {
      workspace: workspace.id,
      source: 'sap',
      ...issue(quantity),
    });
  }
  await eventually(async () => {
    expect(await workspace.counts()).toMatchObject({ movements: 1, sources: ['sap'] });
    expect(service.deadLetters).toMatchObject([
      { topic: 'sparewise.movements.v1', reason: expect.stringContaining('quantity') },
    ]);
  });
});
