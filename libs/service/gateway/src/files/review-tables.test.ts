import { unguardFormula } from '@sparewise/files-tables';
import { pack } from '@sparewise/platform-runtime';
import { parse } from 'csv-parse/sync';
import { text } from 'node:stream/consumers';
import { unplannedCsv } from './review-tables';

test.each([
  ['-1200', false],
  ['+A-7', false],
  ["'A", false],
  ['A=(1)', false],
  ['=A1', true],
  ['@A1', true],
  ['-SUM(A1)', true],
  ['+a|b', true],
  ['-Sheet!A1', true],
  ["'=A1", true],
])('the part %s reads back whole (guarded: %s)', async (part, guarded) => {
  const [, [written]] = parse(await text(unplannedCsv([pack([{ part, cause: '' }])])));
  expect(written).toBe(guarded ? `'${part}` : part);
  expect(unguardFormula(written)).toBe(part);
});
