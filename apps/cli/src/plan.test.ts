import { freshDatabase } from '@sparewise/platform-testing';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { copyOfDemo, DEMO, readCsv, sparewise, succeed, useScratch } from './cli.fixture';

const at = useScratch();
const policiesIn = (out) => readFileSync(at(out, 'policies.csv'), 'utf8');
let demo;

beforeAll(async () => {
  demo = await succeed(['plan', DEMO, '--out', at('demo')]);
});

test('the demo gets a sorted policy with a reason for each part and site', () => {
  const policies = readCsv(at('demo', 'policies.csv'));
  const parts = new Set(readCsv(DEMO, 'parts.csv').map(({ part }) => part));
  expect(policies).toHaveLength(parts.size * 5);
  const keys = policies.map(({ part, site }) => `${part}\t${site}`);
  expect(keys).toEqual([...new Set(keys)].sort());
  const stockedAt = new Set(
    policies.filter(({ stocked }) => stocked === 'true').map(({ part, site }) => `${part}\t${site}`),
  );
  for (const policy of policies) {
    expect(policy.reason.length).toBeGreaterThan(20);
    if (policy.stocked === 'true')
      expect([Number(policy.order_quantity) > 0, policy.supplied_from]).toEqual([true, '']);
    else expect([policy.reorder_point, policy.order_quantity]).toEqual(['', '']);
    if (policy.supplied_from) expect(stockedAt.has(`${policy.part}\t${policy.supplied_from}`)).toBe(true);
  }
});

test('the summary goes to stdout, progress to stderr, and the files agree with each other', () => {
  expect(demo.stdout).toContain(at('demo', 'report.html'));
  expect(demo.stderr).toMatch(/Importing[^]*movements\.csv: [\d,]+ used/);
  const { evaluation } = JSON.parse(readFileSync(at('demo', 'summary.json'), 'utf8'));
  expect(readCsv(at('demo', 'changes.csv'))).toHaveLength(evaluation.counts.changed);
  expect(readCsv(at('demo', 'moves.csv'))).toHaveLength(evaluation.moves.count);
  expect(readFileSync(at('demo', 'report.html'), 'utf8')).not.toMatch(/(src|href)="https?:/);
});

test('rows after as_of change nothing, and neither does the batch size', async () => {
  const folder = copyOfDemo(at('later'));
  const [header, ...rows] = readFileSync(join(folder, 'movements.csv'), 'utf8').trim().split('\n');
  const later = rows.slice(0, 400).map((row) => row.replace(/\d{4}(-\d\d)-\d\d/, '2031$1-15'));
  const id = header.split(',').indexOf('id');
  appendFileSync(
    join(folder, 'movements.csv'),
    later
      .map(
        (row) =>
          `${row
            .split(',')
            .map((cell, column) => (column === id ? `${cell}x` : cell))
            .join()}\n`,
      )
      .join(''),
  );
  const before = readdirSync(folder);
  const { stdout } = await succeed(['plan', folder, '--out', at('later-out'), '--json'], {
    env: { SPAREWISE_BATCH_SIZE: '170' },
  });
  expect(policiesIn('later-out')).toBe(policiesIn('demo'));
  expect(JSON.parse(stdout)).toMatchObject({ strategy: 'optimal', as_of: '2025-12-31' });
  expect(readdirSync(folder)).toEqual(before);
});

test('DATABASE_URL selects another server, which is left as it was found', async () => {
  const url = await freshDatabase();
  await succeed(['plan', DEMO, '--out', at('elsewhere')], { env: { DATABASE_URL: url } });
  expect(policiesIn('elsewhere')).toBe(policiesIn('demo'));
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query("SELECT nspname FROM pg_namespace WHERE nspname LIKE 'sparewise%'");
  await client.end();
  expect(rows).toEqual([]);
});

test('compare replays every strategy beside today’s policies', async () => {
  const { stdout } = await succeed(['compare', DEMO, '--plan-as-of', '2025-03-31', '--json']);
  const { period, entries } = JSON.parse(stdout).evaluation.proof;
  expect(period).toEqual({ planned_as_of: '2025-03-31', replayed_to: '2025-12-31' });
  expect(entries.map(({ name }) => name).sort()).toEqual(['five-group', 'matrix', 'optimal', 'sp-lace', 'today']);
});

test('a bad row is named by file, line and cause, and nothing is written', async () => {
  mkdirSync(at('bad'));
  writeFileSync(at('bad', 'parts.csv'), 'part,unit_cost,lead_time_days\nA,5,10\n');
  writeFileSync(at('bad', 'movements.csv'), 'date,part,quantity\n2026-01-05,A,1\n2026-02-05,A,many\n');
  const { status, stderr } = await sparewise(['plan', at('bad'), '--out', at('bad-out')]);
  expect([status, existsSync(at('bad-out'))]).toEqual([2, false]);
  expect(stderr).toMatch(/movements\.csv.*line 3.*many/s);
});

test.each([
  [['plan', DEMO], '--out'],
  [['plan', 'nowhere', '--out', 'x'], 'no folder nowhere'],
  [['plan', DEMO, '--out', join(DEMO, 'out')], 'never writes into'],
  [['plan', DEMO, '--out', 'x', '--strategy', 'best'], 'optimal, sp-lace, five-group, matrix'],
  [['plan', DEMO, '--out', 'x', '--service-level', '95'], 'write 95% as 0.95'],
  [['plan', DEMO, '--out', 'x', '--as-of', '2025-02-30'], 'must be a date'],
  [['plan', DEMO, '--out', 'x', '--state', 's', '--server', 'http://127.0.0.1:1'], 'cannot be used with'],
  [['plna'], 'Did you mean plan'],
])('bad usage exits with 2: %j', async (args, words) => {
  expect(await sparewise(args, { cwd: at() })).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
