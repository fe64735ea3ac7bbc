import { csv, MOVEMENTS, PARTS, uploadOf, useIngestion } from '../ingestion.fixture';

const service = useIngestion();
const parts = (unitCost = 10) => csv(PARTS, `A,${unitCost},30`);
const movements = csv(MOVEMENTS, '2026-01-05,A,North,2', '2026-01-05,A,North,2', '2026-02-01,A,North,7');

test('two equal rows in a file are two withdrawals, and the same files again change nothing', async () => {
  const workspace = service.workspace();
  const files = { 'movements.csv': movements, 'parts.csv': parts(), 'settings.yaml': 'order_cost: 5' };
  expect((await workspace.add(files)).import).toMatchObject({ number: 1, source: 'default', rowsAdded: 4 });
  const again = await workspace.add(files);
  expect(again).toMatchObject({ unchanged: true, import: undefined });
  expect(again.reports[0].rows).toEqual({ total: 3, used: 0, notDemand: 0, duplicate: 3, rejected: 0 });
  expect(await workspace.counts()).toMatchObject({
    imports: 1,
    movements: 3,
    parts: 1,
    sites: 1,
    lastDate: '2026-02-01',
  });
  expect((await workspace.site()).usage.quantities).toEqual([2, 2, 7]);
});

test('a bad row refuses the whole set, and every file is still reported', async () => {
  const workspace = service.workspace();
  const files = {
    'movements.csv': `${movements}2026-02-02,A,North,many\n`,
    'parts.csv': parts(),
    'settings.yaml': 'order_cost: 5',
  };
  const { refusal, reports } = await workspace.tryImport(files);
  expect(refusal).toMatch(/movements\.csv.*line 5.*many/s);
  expect(reports).toMatchObject([{ rejected: [{ line: 5 }] }, { name: 'parts.csv' }]);
  expect(await workspace.counts()).toMatchObject({ imports: 0, movements: 0, parts: 0 });
  expect(await workspace.settings()).toEqual({});

  expect((await workspace.add(files, { skipRejected: true })).import).toMatchObject({
    number: 1,
    rowsAdded: 4,
    rowsRejected: 1,
  });
});

test('a file that is refused after its rows were loaded leaves nothing behind', async () => {
  const workspace = service.workspace();
  const ambiguous = csv(MOVEMENTS, '01/02/2026,A,North,1', '03/04/2026,A,North,1');
  expect((await workspace.tryImport({ 'a.csv': ambiguous, 'parts.csv': parts() })).refusal).toContain('date_order');
  expect(await workspace.counts()).toMatchObject({ movements: 0, parts: 0 });
});

test('a file of unknown columns is reported with them, by an inspection and by an import', async () => {
  const workspace = service.workspace();
  const files = { 'log.csv': csv('Zeitpunkt X,Ding,Wieviel X', '2026-01-01,A,1') };
  const inspected = await service.client.inspectFile(uploadOf({ workspace: workspace.id }, files));
  for (const { refusal, reportsJson } of [inspected, await workspace.tryImport(files)]) {
    expect(refusal).toContain('log.csv');
    expect(JSON.parse(reportsJson)).toMatchObject([
      {
        layout: '',
        columns: [{ label: 'Zeitpunkt X' }, { label: 'Ding' }, { label: 'Wieviel X' }],
        sample: [['2026-01-01', 'A', '1']],
      },
    ]);
  }
});

test('an upload that breaks off imports nothing', async () => {
  const workspace = service.workspace();
  async function* broken() {
    yield* uploadOf({ workspace: workspace.id }, { 'movements.csv': movements });
    await workspace.counts();
    throw new Error('The disk is gone.');
  }
  await expect(service.client.importFiles(broken())).rejects.toThrow('The disk is gone.');
  expect((await workspace.add({ 'parts.csv': parts() })).import.number).toBe(1);
  expect((await workspace.counts()).movements).toBe(0);
});

test.each([
  ['parts.csv', csv(PARTS, 'A,10,30', 'B,1,1', 'A,12,30'), 'the unit_cost of A: 10 there, 12 here'],
  ['stock.csv', csv('part,site,on_hand', 'A,N,1', 'A,S,1', 'A,N,2'), 'the stock of A at N: 1 there, 2 here'],
  [
    'policies.csv',
    csv('part,site,reorder_point,order_quantity', 'A,N,0,1', 'B,N,0,1', 'A,N,1,1'),
    'the policy of A at N',
  ],
  ['sites.csv', csv('site,central', 'N,true', 'E,false', 'S,true'), 'the central site: N there, S here'],
])('rows of %s that contradict each other are named by both lines', async (name, content, about) => {
  const { refusal, reports } = await service.workspace().tryImport({ [name]: content });
  expect(refusal).toContain(`contradicts line 2 on ${about}`);
  expect(reports[0]).toMatchObject({ rows: { used: 1, rejected: 2 }, rejected: [{ line: 2 }, { line: 4 }] });
});

test('a repeated stock row counts once, and the rows of several bins add up', async () => {
  const workspace = service.workspace();
  await workspace.add({
    'parts.csv': csv(PARTS, 'A,10,30', 'A,10,30'),
    'stock.csv': csv('part,on_hand', 'A,4', 'A,4'),
  });
  expect((await workspace.site()).stock.onHand).toBe(4);
  await workspace.add({ 'stock.csv': csv('part,on_hand,shelf_mark', 'A,4,x', 'A,4,y', 'A,1,z') });
  expect((await workspace.site()).stock.onHand).toBe(9);
});

test('newer master data replaces the older, the older file again brings it back, and each undo restores', async () => {
  const workspace = service.workspace();
  const price = async () => (await workspace.site()).terms.unitCost;
  for (const unitCost of [10, 20, 10]) {
    await workspace.add({ 'parts.csv': parts(unitCost) });
    expect(await price()).toBe(unitCost);
  }
  await workspace.undo(3);
  expect(await price()).toBe(20);
  await workspace.undo(2);
  expect(await price()).toBe(10);
});

test('a file that two imports brought outlasts the undo of the first', async () => {
  const workspace = service.workspace();
  await workspace.add({ 'movements.csv': movements, 'parts.csv': parts(10) });
  await workspace.add({ 'movements.csv': movements, 'parts.csv': parts(20) });
  await workspace.undo(1);
  expect(await workspace.site()).toMatchObject({ usage: { quantities: [2, 2, 7] }, terms: { unitCost: 20 } });
  await workspace.undo(2);
  expect(await workspace.counts()).toMatchObject({ imports: 0, movements: 0, parts: 0, sources: [] });
});

test('the same file read another way takes the place of the first reading, until that is undone', async () => {
  const workspace = service.workspace();
  const files = { 'movements.csv': csv(MOVEMENTS, '01/02/2026,A,North,1') };
  await workspace.add({ ...files, 'settings.yaml': 'import: {date_order: mdy}' });
  await workspace.add({ ...files, 'settings.yaml': 'import: {date_order: dmy}' });
  expect(await workspace.counts()).toMatchObject({ movements: 1, firstDate: '2026-02-01' });
  await workspace.undo(2);
  expect(await workspace.counts()).toMatchObject({ movements: 1, firstDate: '2026-01-02' });
});

test('a supersession that would close a cycle is refused, naming its rows', async () => {
  const workspace = service.workspace();
  await workspace.add({ 'old.csv': csv('part,successor,date', 'A,B,2025-01-01') });
  const { refusal } = await workspace.tryImport({ 'new.csv': csv('part,successor,date', 'B,A,2026-01-01') });
  expect(refusal).toBe('The supersessions would form a cycle: A by B (old.csv, line 2), B by A (new.csv, line 2).');
});

test('settings and a matrix come among the files, and go with the undo', async () => {
  const workspace = service.workspace();
  await service.client.updateSettings({ workspace: workspace.id, settingsJson: '{"order_cost":1}' });
  await workspace.add({ 'matrix.csv': csv('cell,deployment', 'HXV,none') });
  await workspace.add({ 'settings.yaml': 'holding_rate: 0.3' });
  expect(await workspace.settings()).toEqual({
    holding_rate: 0.3,
    matrix: { cells: [{ cell: 'HXV', deployment: 'none' }] },
  });
  expect((await workspace.tryImport({ 'matrix.csv': csv('cell,deployment', 'HXV,attic') })).refusal).toContain(
    'matrix.csv, line 2',
  );
  await workspace.undo(1);
  await workspace.undo(2);
  expect(await workspace.settings()).toEqual({ order_cost: 1 });
  await expect(
    service.client.updateSettings({ workspace: workspace.id, settingsJson: '{"order_cots":1}' }),
  ).rejects.toThrow('unknown setting');
});

test('imports that come together take turns, and are listed newest first, page by page', async () => {
  const workspace = service.workspace();
  await Promise.all(
    [1, 2, 3].map((day) => workspace.add({ 'movements.csv': `${movements}2026-03-0${day},A,North,1\n` })),
  );
  expect((await workspace.counts()).movements).toBe(6);
  const first = await service.client.listImports({ workspace: workspace.id, pageSize: 2 });
  const rest = await service.client.listImports({ workspace: workspace.id, cursor: first.nextCursor });
  expect([...first.imports, ...rest.imports].map(({ number, rowsAdded }) => [number, rowsAdded])).toEqual([
    [3, 1],
    [2, 1],
    [1, 4],
  ]);
  expect(rest.nextCursor).toBe('');
});

test('undoing twice changes nothing, and another workspace’s import is not found', async () => {
  const workspace = service.workspace();
  await workspace.add({ 'parts.csv': parts() });
  expect(await workspace.undo(1)).toEqual(await workspace.undo(1));
  await expect(service.workspace().undo(1)).rejects.toMatchObject({ kind: 'not-found' });
});

test('inspecting shows the rows as they were understood, and keeps nothing', async () => {
  const workspace = service.workspace();
  const { sampleJson, refusal } = await service.client.inspectFile(
    uploadOf({ workspace: workspace.id }, { 'm.csv': `${movements}x,A,North,1\n` }),
  );
  expect(JSON.parse(sampleJson)[0]).toMatchObject({
    kind: 'movements',
    row: { day: '2026-01-05', part: 'A', quantity: 2 },
  });
  expect(refusal).toContain('line 5');
  expect((await workspace.counts()).movements).toBe(0);
});
