import { PolicyChanged, ReviewServiceDefinition } from '@sparewise/contracts';
import { Database } from '@sparewise/platform-database';
import { belonging } from '@sparewise/platform-host';
import { RpcClients } from '@sparewise/platform-rpc';
import { eventually } from '@sparewise/platform-testing';
import { SERVICES } from '../../apps/cli/src/connection/all-services';
import { form } from '../../libs/service/gateway/src/gateway.fixture';
import { hold, startInstallation } from './installation.fixture';

/** Tables that hold nothing of a workspace but ids, or only on its way out. */
const SHARED = ['migrations', 'inbox', 'outbox', 'stopped_reviews', 'sessions', 'tickets', 'request_counts'];

let installation;
const published = [];

beforeAll(async () => {
  installation = await startInstallation({
    SPAREWISE_BATCH_SIZE: '4',
    SPAREWISE_BATCHES_AT_ONCE: '2',
    SPAREWISE_RUNNING_REVIEWS: '2',
  });
  const deliver = async (message) => void published.push(message);
  await installation.host.shared.transport.subscribe({
    group: 'test',
    topic: PolicyChanged.topic,
    concurrency: 1,
    deliver,
  });
});
afterAll(() => installation.host.stop());

const settled = () =>
  eventually(async () => {
    const outboxes = SERVICES.map(({ name }) => `SELECT FROM sparewise_${name}.outbox`).join(' UNION ALL ');
    expect(await installation.sql(outboxes)).toEqual([]);
  });

async function rowCounts() {
  await settled();
  const tables = await installation.sql(
    "SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname LIKE 'sparewise%' AND tablename <> ALL($1)",
    [SHARED],
  );
  const counts = tables.map(({ name }) => `SELECT '${name}' AS name, count(*)::integer FROM ${name}`);
  return Object.fromEntries(
    (await installation.sql(counts.join(' UNION ALL '))).map(({ name, count }) => [name, count]),
  );
}

/** Leaves rows in as many tables as one user can. */
async function useEverything(plant) {
  const { id } = await plant.review({ approval: 'none' });
  const [{ part, site, revision, id: proposal }] = (await plant.ok('GET', `/reviews/${id}/proposals?status=pending`))
    .items;
  await plant.ok('POST', `/reviews/${id}/decisions`, { decision: 'reject', proposals: [{ id: proposal, revision }] });
  await plant.ok('POST', `/reviews/${id}/decisions`, { decision: 'approve', filter: {} });
  await plant.ok('POST', `/reviews/${id}/exceptions`, { action: 'close', filter: { minor: true }, note: 'seen' });
  await plant.ok('POST', '/overrides', { part, site, unitsPerYear: 9, reason: 'known', expiresOn: '2099-01-01' });
  await plant.ok('PUT', '/approval-rules', { rules: [{ name: 'small', maxStockValueChange: 1 }] });
  await plant.ok('POST', '/export?format=sap');
  const key = { 'idempotency-key': 'k' };
  await plant.ok('POST', '/movements', { movements: [{ date: '2026-01-05', part, quantity: 1 }] }, key);
  await plant.ok('POST', '/schedules', { every: 'month', firstRunAt: '2099-01-01T00:00:00Z' }, key);
  const rules = `part,site,reorder_point,order_quantity\n${part},${site},77,1\n`;
  await plant.ok('POST', '/imports?full=true', form({ 'policies.csv': rules }));
  for (const path of ['/deliveries', '/orders.csv', '/results']) await plant.ok('GET', path);
  await plant.ok('PUT', '/members/ann@example.com', { role: 'viewer' });
}

describe('deleting a workspace', () => {
  test('knows every table of every service', async () => {
    const apart = [...SHARED, 'dead_letters'];
    for (const { name, erasure = {} } of SERVICES) {
      const database = installation.host.get(name, Database);
      const known = [...(await belonging(database, erasure)).keys(), ...apart, name === 'gateway' && 'workspaces'];
      const tables = await database.query('SELECT tablename FROM pg_tables WHERE schemaname = current_schema()');
      // Give a table that is listed here a workspace column or a foreign key, or name it in its service's `erasure`.
      expect(tables.filter(({ tablename }) => !known.includes(tablename))).toEqual([]);
    }
  });

  test('takes an admin and a confirmation, and leaves only tombstones and a line in the audit trail', async () => {
    const kept = await installation.workspace('kept');
    await kept.review({ approval: 'all' });
    const [before, policies] = [await rowCounts(), await kept.ok('GET', '/policies')];

    const doomed = await installation.workspace('doomed');
    await useEverything(doomed);
    const malformed = {
      id: '1',
      source: 'erp',
      topic: 'sparewise.movements.v1',
      key: '',
      data: '{ "workspace": "doomed" }',
    };
    await installation.host.shared.transport.send(malformed.topic, [malformed]);
    const held = installation.holdTasks('decide');
    await doomed.start();
    await held.reached();
    const [planner, admin] = [
      await installation.withRole('doomed', 'planner'),
      await installation.withRole('doomed', 'admin'),
    ];
    const path = '/v1/workspaces/doomed?confirm=doomed';
    expect((await planner.send('DELETE', path)).status).toBe(403);
    expect((await admin.send('DELETE', '/v1/workspaces/doomed?confirm=kept')).status).toBe(422);
    expect((await admin.send('DELETE', path)).status).toBe(204);
    held.release();

    const trail = 'sparewise_gateway.audit_trail';
    expect(await rowCounts()).toEqual({ ...before, [trail]: before[trail] + 1 });
    expect(await kept.ok('GET', '/policies')).toEqual(policies);
    expect([(await admin.send('GET', '/v1/me')).status, (await doomed.send('GET', '')).status]).toEqual([401, 404]);
    const last = new Map(published.map(({ key, data }) => [key, data]));
    const emptied = (workspace) =>
      [...last].filter(([key]) => key.startsWith(workspace)).map(([, data]) => data === '');
    expect([new Set(emptied('doomed/')), new Set(emptied('kept/'))]).toEqual([new Set([true]), new Set([false])]);
  });

  test.each([
    ['/orders.csv', 'lines'],
    ['/results', 'conclude'],
  ])('leaves nothing of %s that was being worked out', async (path, task) => {
    const plant = await installation.workspace(`late-${task}`);
    await plant.review({ approval: 'all' });
    const held = installation.holdTasks(task);
    const reading = plant.send('GET', path);
    await held.reached();
    await plant.ok('DELETE', `?confirm=${plant.id}`);
    const after = await rowCounts();
    held.release();
    await reading;
    await plant.ok('PUT', '', {});
    // It waits for the work that the first request set off.
    await plant.ok('GET', path);
    const ofLiveData = (counts) => Object.entries(counts).filter(([name]) => /_(network|costing)\./.test(name));
    expect(ofLiveData(await rowCounts())).toEqual(ofLiveData(after));
  });

  test('that fails half way locks it, and is finished by a second request', async () => {
    const plant = await installation.workspace('halved');
    await plant.review();
    await installation.sql('CREATE TABLE public.pin AS SELECT id FROM sparewise_policy.reviews');
    await installation.sql('ALTER TABLE public.pin ADD FOREIGN KEY (id) REFERENCES sparewise_policy.reviews');
    expect((await plant.send('DELETE', '?confirm=halved')).status).toBe(500);
    expect((await plant.send('POST', '/reviews', {})).status).toBe(409);
    expect(await plant.ok('GET', '')).toHaveProperty('deletingSince');
    await installation.sql('DROP TABLE public.pin');
    await plant.ok('DELETE', '?confirm=halved');
    await plant.ok('PUT', '', {});
    expect([(await plant.ok('GET', '/reviews')).items, (await plant.ok('GET', '/imports')).items]).toEqual([[], []]);
  });
});

test('a request that is repeated after its answer was lost starts one review', async () => {
  const plant = await installation.workspace('repeating');
  const clients = installation.host.get('gateway', RpcClients);
  const real = clients.of('policy', ReviewServiceDefinition);
  const startReview = (request) =>
    real.startReview(request).then(() => Promise.reject(Object.assign(new Error(), { code: 14 })));
  jest.spyOn(clients, 'of').mockReturnValueOnce({ startReview });
  const start = (key) => plant.send('POST', '/reviews', {}, { 'idempotency-key': key });
  expect((await start('once')).status).toBe(503);
  const { body } = await start('once');
  expect((await plant.ok('GET', '/reviews')).items.map(({ id }) => id)).toEqual([body.id]);
  expect((await start('another')).body.id).not.toBe(body.id);
  await settled();
});

test('a workspace runs only so many reviews, and others are not counted against it', async () => {
  const [busy, other] = [await installation.workspace('busy'), await installation.workspace('calm')];
  const held = installation.holdTasks('decide');
  const answers = await Promise.all([1, 2, 3].map(() => busy.send('POST', '/reviews', {})));
  expect(answers.filter(({ status }) => status === 409)).toMatchObject([
    { body: { detail: expect.stringContaining('limit') } },
  ]);
  await other.start();
  await busy.ok('POST', `/reviews/${answers.find(({ status }) => status < 400).body.id}/cancel`);
  await busy.start();
  held.release();
  await settled();
});

test.each(['survey', 'forecast', 'draw', 'study', 'decide', 'rebalance', 'cost', 'rows', 'conclude'])(
  'a cancel ends the task %s',
  async (task) => {
    const plant = await installation.workspace(`cancel-${task}`);
    const held = installation.holdTasks(task);
    const { id } = await plant.start();
    await held.reached();
    await plant.ok('POST', `/reviews/${id}/cancel`);
    await settled().finally(held.release);
    expect(held.signals.filter(({ aborted }) => !aborted)).toEqual([]);
    expect((await plant.ok('GET', `/reviews/${id}`)).status).toBe('cancelled');
    expect((await installation.operator.ok('GET', '/v1/dead-letters')).items).toEqual([]);
  },
);

test('a cancel ends a snapshot in the middle of a query', async () => {
  const plant = await installation.workspace('cancel-snapshot');
  const release = await hold(installation.databaseUrl, 'LOCK sparewise_ingestion.movement_bundles');
  const waiting = () =>
    installation.sql("SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'");
  const { id } = await plant.start();
  await eventually(async () => expect(await waiting()).toHaveLength(1));
  await plant.ok('POST', `/reviews/${id}/cancel`);
  await eventually(async () => expect(await waiting()).toEqual([])).finally(release);
});

test('a small review takes turns with a large one, and ends first', async () => {
  const large = await installation.workspace('large', { parts: 160, sites: 2 });
  const small = await installation.workspace('small', { parts: 4, sites: 2 });
  const held = installation.holdTasks('forecast');
  const first = await large.start();
  await held.reached();
  const second = await small.start();
  held.release();
  expect((await small.ended(second)).status).toBe('completed');
  const [row] = await installation.sql('SELECT * FROM sparewise_policy.reviews WHERE id = $1', [first.id]);
  expect(row.planned_batches).toBeLessThan(row.batch_count / 2);
  expect((await large.ended(first)).status).toBe('completed');
});
