import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readPlanFolder } from './plan-folder';

const HEADER = 'part,site,stocked,supplied_from,reorder_point,order_quantity,class,expected_fill_rate,reason\n';

async function read(files, options) {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-plan-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const rows = [];
  try {
    for await (const row of readPlanFolder(folder, options)) rows.push(row);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return rows;
}

const plan = {
  'policies.csv': `${HEADER}'=A,N,true,,0,1.125,HX,0.951,"Slow, dear"\n'=A,S,false,N,,,HX,0,Pooled\n`,
  'changes.csv': "part,site\n'=A,S\n",
};

test('a plan’s policies are read with their own part numbers', async () => {
  expect(await read(plan)).toMatchObject([
    {
      part: '=A',
      rule: { stocked: true, reorderPoint: 0, orderQuantity: 1.125 },
      expectedFillRate: 0.951,
      reason: 'Slow, dear',
    },
    { part: '=A', rule: { stocked: false, suppliedFrom: 'N' } },
  ]);
});

test('only the changes are read on request, and there may be none', async () => {
  expect(await read(plan, { onlyChanges: true })).toMatchObject([{ site: 'S' }]);
  expect(await read({ ...plan, 'changes.csv': 'part,site\n' }, { onlyChanges: true })).toEqual([]);
});

test('an input folder and a broken edit are refused', async () => {
  await expect(read({ 'policies.csv': 'part,site,reorder_point,order_quantity\nA,N,1,1\n' })).rejects.toThrow('--out');
  await expect(read({ 'policies.csv': `${HEADER}A,N,true,,,1,HX,0.9,Edited\n` })).rejects.toThrow(
    'line 2: a stocked part needs',
  );
});
