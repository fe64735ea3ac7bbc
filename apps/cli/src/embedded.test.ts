import { checkBackup } from '@sparewise/platform-backup';
import { runningPostgres } from '@sparewise/platform-postgres';
import { packagePath } from '@sparewise/platform-runtime';
import { eventually, query } from '@sparewise/platform-testing';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { DEMO, launch, readCsv, sparewise, succeed, useScratch } from './cli.fixture';

const at = useScratch();
const SLOW = { SPAREWISE_BATCH_SIZE: '25' };

const alive = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};
const serverIn = (state) => parseInt(readFileSync(join(state, 'postgres', 'postmaster.pid'), 'utf8'));
const untilItSays = ({ printed }, words) => eventually(() => expect(printed.stderr + printed.stdout).toContain(words));

test('Ctrl-C leaves no server and no temporary file', async () => {
  const temporary = at('tmp');
  mkdirSync(temporary);
  for (const folder of [at(), temporary]) chmodSync(folder, 0o755);
  const run = launch(['plan', DEMO, '--out', at('never')], { env: { ...SLOW, TMPDIR: temporary } });
  await untilItSays(run, 'Forecasting');
  const server = serverIn(
    join(
      temporary,
      readdirSync(temporary).find((name) => name.startsWith('sparewise-postgres')),
    ),
  );
  expect(alive(server)).toBe(true);
  run.child.kill('SIGINT');
  expect((await run.ended).status).toBe(130);
  expect([alive(server), readdirSync(temporary)]).toEqual([false, []]);
});

test.each([
  ['that is closed to others', ['closed', 'with space & %'], 0o700],
  ['too long for a socket', ['long'.repeat(30)], 0o755],
])('a run without a state works in a temporary folder %s', async (_, names, mode) => {
  const temporary = at(...names);
  mkdirSync(temporary, { recursive: true });
  chmodSync(at(names[0]), mode);
  await succeed(['plan', DEMO, '--strategy', 'sp-lace', '--out', at('aside')], { env: { TMPDIR: temporary } });
  expect(readdirSync(temporary)).toEqual([]);
});

test('no worker thread loads the packages of the servers', () => {
  const scripts = readdirSync(packagePath('dist', 'chunks'), { recursive: true, encoding: 'utf8' });
  const texts = scripts
    .filter((file) => basename(file) === 'workers.js')
    .map((file) => readFileSync(packagePath('dist', 'chunks', file), 'utf8'));
  expect(texts.join()).toContain('vendored:msgpack');
  expect(texts.join().match(/vendored:server:[^"]+/g)).toBeNull();
});

test('killed mid-review, it leaves no server and resumes on its state folder', async () => {
  mkdirSync(at('private'), { mode: 0o700 });
  const state = at('private', 'state');
  const plan = (out) => ['plan', DEMO, '--strategy', 'sp-lace', '--out', at(out), '--state', state];
  const killed = launch(plan('killed'), { env: SLOW });
  await untilItSays(killed, 'Forecasting');
  const server = serverIn(state);
  killed.child.kill('SIGKILL');
  await eventually(() => expect(alive(server)).toBe(false));

  const resumed = await succeed(plan('resumed'));
  expect(resumed.stderr).toContain('Resuming');
  await succeed(['plan', DEMO, '--strategy', 'sp-lace', '--out', at('undisturbed')]);
  for (const file of ['policies.csv', 'changes.csv']) {
    const withoutStatus = (out) => readCsv(at(out, file)).map((row) => ({ ...row, status: '', decided_by: '' }));
    expect(withoutStatus('resumed')).toEqual(withoutStatus('undisturbed'));
  }
  await succeed(plan('again'));
  expect(readCsv(at('again', 'changes.csv'))).toEqual([]);
}, 240_000);

test('a service that cannot open ends the process, with the cause', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  await once(taken, 'listening');
  const env = { SPAREWISE_GRPC_LISTEN: `127.0.0.1:${taken.address().port}` };
  const ended = await sparewise(['plan', DEMO, '--out', at('never')], { env }).finally(() => taken.close());
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/SPAREWISE_GRPC_LISTEN.*EADDRINUSE/) });
});

// The tests share one server, which the last one ends.
describe('serve', () => {
  const headers = { authorization: 'Bearer the-token-of-this-test' };
  let server, url;
  const statusOf = async (path, request = {}) => (await fetch(url + path, request)).status;

  beforeAll(async () => {
    const env = { SPAREWISE_TOKEN: 'the-token-of-this-test' };
    server = launch(['serve', '--state', at('served'), '--port', '0', '--json'], { env });
    await untilItSays(server, 'sign_in_url');
    ({ url } = JSON.parse(server.printed.stdout));
    await fetch(`${url}/v1/workspaces/plant`, { method: 'PUT', headers });
  });
  afterAll(() => (server.child.kill('SIGTERM'), server.ended));

  test('is closed by default, and keeps its state folder to itself', async () => {
    expect(await statusOf('/v1/workspaces')).toBe(401);
    const second = await sparewise(['plan', DEMO, '--out', at('never'), '--state', at('served')]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('in use by another Sparewise') });
  });

  test('is backed up while it runs', async () => {
    await succeed(['backup', at('live.backup'), '--state', at('served')]);
    const { manifest } = await checkBackup(at('live.backup'));
    expect(manifest.services.at(-1).sequences).toContainEqual({ name: 'workspaces_position_seq', value: '1' });
    expect(await statusOf('/v1/workspaces/plant', { headers })).toBe(200);
  });

  test('is not ready while its database is away, and starts one that died again', async () => {
    const probe = await fetch(`${url}/readyz`);
    expect([probe.status, await probe.text()]).toEqual([200, '']);
    const first = serverIn(at('served'));
    process.kill(first, 'SIGKILL');
    await eventually(async () => expect(await statusOf('/readyz')).toBe(503));
    await untilItSays(server, 'PostgreSQL ended with SIGKILL. It is running again.');
    await eventually(async () => expect(await statusOf('/v1/workspaces/plant', { headers })).toBe(200));
    expect([await statusOf('/readyz'), serverIn(at('served')) === first]).toEqual([200, false]);
    expect(existsSync(at('served', 'owner.pid'))).toBe(true);
  });

  // Each write to /dev/full fails as one to a full disk does.
  const onLinux = process.platform === 'linux' ? test : test.skip;
  const sql = (text) => query(runningPostgres(at('served')), text);

  onLinux('says so while the disk of its tables is full, and goes on when there is room', async () => {
    await sql(`
      CREATE FUNCTION overflow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN COPY (SELECT 1) TO '/dev/full'; END $$;
      CREATE TRIGGER overflow BEFORE INSERT ON sparewise_gateway.workspaces EXECUTE FUNCTION overflow()`);
    const create = () => statusOf('/v1/workspaces/second', { method: 'PUT', headers });
    expect(await create()).toBe(503);
    await untilItSays(server, 'The disk of the database is full');
    await sql('DROP FUNCTION overflow CASCADE');
    expect(await create()).toBeLessThan(300);
  });

  onLinux('exits with the cause when the disk of its log is full', async () => {
    const [{ next }] = await sql('SELECT pg_walfile_name(pg_current_wal_insert_lsn() + 16 * 1024 * 1024) AS next');
    const segment = at('served', 'postgres', 'pg_wal', next);
    rmSync(segment, { force: true });
    symlinkSync('/dev/full', segment);
    await sql('SELECT pg_switch_wal(); CREATE TABLE more ()').catch(() => undefined);
    expect(await server.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('No space left on device') });
  });
});
