import { packagePath } from '@sparewise/platform-runtime';
import { spawnSync } from 'node:child_process';
import { fileOf } from '../../../../libs/files/tables/src/files.fixture';

const example = (name: string) => packagePath('examples', 'erp', name);

function inspect(...args: string[]) {
  return spawnSync(process.execPath, [packagePath('bin', 'sparewise'), 'inspect', ...args], { encoding: 'utf8' });
}

it('prints clean rows on stdout and the report on stderr', () => {
  const { status, stdout, stderr } = inspect(example('workshop-log.csv'), '--mapping', example('mapping.yaml'));
  expect(status).toBe(0);
  expect(stdout).toBe(
    'date,part,site,quantity,type\n2025-02-03,BRG-6204,Workshop,4,issue\n2025-02-04,BRG-6204,Workshop,1,return\n2025-03-05,SEAL-35,Workshop,6,issue\n',
  );
  expect(stderr).toContain('4: 3 used, 1 not demand');
});

it('prints the kind that is asked for', () => {
  expect(inspect(example('maximo-inventory.csv'), '--kind', 'policies').stdout).toContain(
    '\nBRG-6204,CENTRAL,4,10,true,\n',
  );
});

it('exits with 2 for a rejected row unless told to go on, and still gives the whole report', () => {
  const { path } = fileOf('date,part,quantity\n01/02/2025,A,1\n01/02/2025,A,x\n');
  const refused = inspect(path, '--json', '--date-order', 'dmy');
  expect(refused.status).toBe(2);
  expect(JSON.parse(refused.stdout)).toMatchObject({ header_line: 1, rejected: [{ line: 3 }], totals: { issue: 1 } });
  expect(inspect(path, '--date-order', 'mdy', '--skip-rejected')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2025-01-02,A,,1,issue'),
  });
});
