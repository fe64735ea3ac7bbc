import { writeCatalogue } from '@sparewise/generator';
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { readCsv, sparewise, succeed, useScratch } from '../cli.fixture';

const at = useScratch();

test('a restored state folder goes on where the backup was taken', async () => {
  await writeCatalogue(at('input'), { seed: 1, parts: 20, sites: 2 });
  const plan = (state: string) => succeed(['plan', at('input'), '--out', at(`${state}-out`), '--state', at(state)]);
  await plan('first');
  await succeed(['backup', at('backups', 'monday'), '--state', at('first')]);
  await succeed(['restore', at('backups', 'monday'), '--state', at('second')]);
  await plan('second');
  expect(readCsv(at('first-out', 'changes.csv')).length).toBeGreaterThan(0);
  expect(readCsv(at('second-out', 'changes.csv'))).toEqual([]);

  // With other bytes the file is read again, and its rows must be found to repeat the restored ones.
  appendFileSync(at('input', 'movements.csv'), '\n');
  await plan('second');
  const levels = (out: string) =>
    readCsv(at(out, 'policies.csv')).map((row) => [row.reorder_point, row.order_quantity]);
  expect(levels('second-out')).toEqual(levels('first-out'));
}, 400_000);

test.each([
  [['backup', at('new')], 'Name a folder with --state'],
  [['backup', at('new'), '--state', at('nowhere')], 'is not a state folder'],
  [['restore', at('text'), '--state', at('nowhere')], 'is not a Sparewise backup'],
  [['dead-letters', 'resend', '--state', at('nowhere')], 'or give --all'],
])('bad usage is refused, and makes no folder (%#)', async (args, message) => {
  writeFileSync(at('text'), 'no backup');
  expect(await sparewise(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(at('nowhere'))).toBe(false);
});
