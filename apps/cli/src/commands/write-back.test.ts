import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { freshDatabase } from '@sparewise/platform-testing';
import { readCsv, sparewise, succeed, useScratch } from '../cli.fixture';

const at = useScratch();

function folder(name, files) {
  mkdirSync(at(name));
  for (const [file, lines] of Object.entries(files)) writeFileSync(at(name, file), `${lines.join('\n')}\n`);
  return at(name);
}

const monthly = (part, site) => Array.from({ length: 9 }, (_, month) => `2026-0${month + 1}-15,${part},${site},4`);

test('two ERPs are imported and planned together, each gets its own policies back, and an import is undone', async () => {
  const env = { DATABASE_URL: await freshDatabase() };
  const inState = (...args) => succeed([...args, '--state', at('state')], { env });
  const sap = folder('sap', {
    'movements.csv': ['date,part,site,quantity', ...monthly('100', '1000')],
    'names.csv': ['kind,source,from,to', 'part,sap,100,SEAL', 'site,sap,1000,South'],
  });
  const maximo = folder('maximo', {
    'movements.csv': ['date,part,site,quantity', ...monthly('SEAL', 'North'), ...monthly('BELT', 'North')],
    'parts.csv': ['part,unit_cost,lead_time_days', 'SEAL,5,30', 'BELT,9,20'],
  });
  expect((await inState('imports', 'add', sap, '--source', 'sap')).stdout).toBe(
    'Import 1: 11 added, 0 already there, 0 rejected.\n',
  );
  await inState('plan', maximo, '--source', 'maximo', '--out', at('plan'));
  const planned = readCsv(at('plan', 'policies.csv')).find(({ part, site }) => part === 'SEAL' && site === 'South');

  await inState('export', '--format', 'sap', '--source', 'sap', '--out', at('erp/'));
  const levels = { MINBE: String(Number(planned.reorder_point) + 1), BSTFE: planned.order_quantity };
  expect(readCsv(at('erp', 'sap-mrp.csv'))).toMatchObject([{ MATNR: '100', WERKS: '1000', ...levels }]);

  await succeed(['export', at('plan'), '--format', 'sap', '--changes', '--out', at('all.csv')]);
  expect(readCsv(at('all.csv'))).toHaveLength(readCsv(at('plan', 'changes.csv')).length);
  expect(readCsv(at('all.csv'))).toContainEqual(expect.objectContaining({ MATNR: 'SEAL', WERKS: 'South', ...levels }));

  await inState('imports', 'undo', '1');
  const { imports } = JSON.parse((await inState('imports', 'list', '--json')).stdout);
  expect(imports.map(({ source, undone_at }) => [source, undone_at !== undefined])).toEqual([
    ['maximo', false],
    ['sap', true],
  ]);
});

test.each([
  [['export', '--format', 'sap'], 'Name either the folder'],
  [['export', '.', '--format', 'sapp'], 'sap, maximo'],
  [['export', '.', '--format', 'sap'], 'There is no policies.csv'],
  [['imports', 'list'], '--state'],
  [['imports', 'add', 'missing.csv', '--state', 'work'], 'no file or folder missing.csv'],
])('%j is refused, and leaves nothing behind', async (args, advice) => {
  const cwd = at('empty');
  mkdirSync(cwd, { recursive: true });
  expect(await sparewise(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  expect(readdirSync(cwd)).toEqual([]);
});
