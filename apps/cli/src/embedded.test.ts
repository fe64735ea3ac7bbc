import { eventually } from '@sparewise/platform-testing';
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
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

test('serve is closed by default, and keeps its state folder to itself', async () => {
  const server = launch(['serve', '--state', at('served'), '--port', '0', '--json']);
  try {
    await untilItSays(server, 'sign_in_url');
    expect((await fetch(`${JSON.parse(server.printed.stdout).url}/v1/workspaces`)).status).toBe(401);
    const second = await sparewise(['plan', DEMO, '--out', at('never'), '--state', at('served')]);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('in use by another Sparewise') });
  } finally {
    server.child.kill('SIGTERM');
    await server.ended;
  }
});
