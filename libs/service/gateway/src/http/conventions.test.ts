import { Validator } from '@seriousme/openapi-schema-validator';
import { Database } from '@sparewise/platform-database';
import { freshDatabase, startTestHost } from '@sparewise/platform-testing';
import { ingestionService } from '@sparewise/service-ingestion';
import { form, startGateway } from '../gateway.fixture';

let gateway;
let replica;
let api;
const database = () => gateway.host.get('gateway', Database);

/** Both replicas call an ingestion and a policy service that have stopped. */
beforeAll(async () => {
  const stopped = await startTestHost([ingestionService]);
  await stopped.stop();
  const environment = {
    DATABASE_URL: await freshDatabase(),
    SPAREWISE_INGESTION_ADDRESS: stopped.shared.config.addresses.ingestion,
    SPAREWISE_POLICY_ADDRESS: stopped.shared.config.addresses.ingestion,
    SPAREWISE_REQUESTS_PER_MINUTE: '20',
    SPAREWISE_ANONYMOUS_REQUESTS_PER_MINUTE: '3',
    SPAREWISE_LOG_LEVEL: 'silent',
  };
  [gateway, replica] = await Promise.all([startGateway([], environment), startGateway([], environment)]);
  api = gateway.operator;
  await api.ok('PUT', '/v1/workspaces/w');
});
beforeEach(() => database().query('DELETE FROM request_counts'));
afterAll(() => Promise.all([gateway.host.stop(), replica.host.stop()]));

test('the OpenAPI document is valid 3.1, and spells out its schemas', async () => {
  const document = await gateway.stranger.ok('GET', '/v1/openapi.json');
  const validator = new Validator();
  expect(await validator.validate(document)).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  const { schemas } = validator.resolveRefs().components;
  expect(schemas.Review.properties.settings.properties.holding_rate).toMatchObject({ type: 'number', default: 0.2 });
  expect(schemas.ReviewSummary.properties.evaluation.required).toContain('proof');
  expect(document.paths['/v1/workspaces'].get.parameters).toMatchObject([
    { name: 'cursor', required: false },
    { name: 'limit', required: false, schema: { type: 'integer', maximum: 1000 } },
  ]);
});

test.each([
  ['an unknown route', 404, /no GET \/v1\/nothing/, ['GET', '/v1/nothing']],
  ['an unknown method', 404, /no PATCH/, ['PATCH', '/v1/workspaces/w']],
  ['a broken path', 400, /not a valid url/, ['GET', '/v1/workspaces/%zz']],
  ['a bad workspace id', 400, /lower-case/, ['PUT', '/v1/workspaces/My_Plant']],
  ['broken JSON', 400, /not JSON/, ['PUT', '/v1/workspaces/w', '{"name":']],
  ['a misspelt field', 400, /nmae/, ['PUT', '/v1/workspaces/w', { nmae: 'x' }]],
  ['a missing field', 400, /role: is required/, ['PUT', '/v1/workspaces/w/members/a', {}]],
  ['a NUL character', 400, /NUL/, ['PUT', '/v1/workspaces/w', { name: 'a\0' }]],
  ['a misspelt parameter', 400, /limt/, ['GET', '/v1/workspaces?limt=1']],
  ['too large a page', 400, /limit/, ['GET', '/v1/workspaces?limit=1001']],
  ['a foreign cursor', 422, /cursor/, ['GET', '/v1/workspaces/w/audit?cursor=abc']],
  [
    'a body of another type',
    415,
    /application\/json/,
    ['PUT', '/v1/workspaces/w', 'a', { 'content-type': 'text/plain' }],
  ],
  ['a form in place of JSON', 415, /application\/json/, ['PUT', '/v1/workspaces/w', form({ 'a.csv': 'a' })]],
  ['a service that is away', 503, /away/, ['GET', '/v1/workspaces/w/reviews']],
  ['an upload to a service that is away', 503, /away/, ['POST', '/v1/workspaces/w/imports', form({ 'a.csv': 'a' })]],
  ['a download from a service that is away', 503, /away/, ['GET', '/v1/workspaces/w/policies']],
])('%s is a problem with status %d', async (_, status, detail, request) => {
  const { body, headers } = await api.send(...request);
  expect(body).toMatchObject({ status, detail: expect.stringMatching(detail) });
  expect(headers.get('content-security-policy')).toContain("default-src 'none'");
});

test('a JSON body over the limit is refused', async () => {
  const { body } = await api.send('PUT', '/v1/workspaces/w', { name: 'x'.repeat(9 * 2 ** 20) });
  expect(body).toMatchObject({ status: 413, detail: 'A JSON body may have at most 8 MB.' });
});

test('pages give each item once, even as the list grows', async () => {
  for (const id of ['a', 'b', 'c']) await api.ok('PUT', `/v1/workspaces/${id}`);
  const first = await api.ok('GET', '/v1/workspaces?limit=3');
  await api.ok('PUT', '/v1/workspaces/aa');
  const second = await api.ok('GET', `/v1/workspaces?limit=3&cursor=${first.nextCursor}`);
  expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(['w', 'a', 'b', 'c', 'aa']);
  expect(second.nextCursor).toBeUndefined();
});

describe('an idempotency key', () => {
  const put = (client, key, role, user = key) =>
    client.send('PUT', `/v1/workspaces/w/members/${user}`, { role }, { 'idempotency-key': key });
  const deeds = async (user) =>
    (await api.ok('GET', '/v1/workspaces/w/audit?action=member')).items.filter(({ detail }) => detail.startsWith(user));

  test('gets the first answer from any replica, and is refused for another request', async () => {
    const first = await put(api, 'once', 'viewer');
    const again = await put(replica.operator, 'once', 'viewer');
    expect([again.body, again.headers.get('idempotent-replayed')]).toEqual([first.body, 'true']);
    expect((await put(api, 'once', 'admin')).status).toBe(422);
    expect(await deeds('once')).toHaveLength(1);
  });

  test('lets one of several requests at once do the work', async () => {
    const answers = await Promise.all(
      [api, replica.operator, api, replica.operator].map((client) => put(client, 'race', 'viewer')),
    );
    expect(answers.filter(({ status }) => status !== 200 && status !== 409)).toEqual([]);
    expect(await deeds('race')).toHaveLength(1);
  });

  test('belongs to its caller', async () => {
    await put(api, 'shared', 'viewer');
    expect((await put(await gateway.withRole('w', 'admin'), 'shared', 'planner')).body.role).toBe('planner');
  });

  test('is free again after a failure, and after its replica died', async () => {
    expect((await api.send('POST', '/v1/workspaces/w/reviews', {}, { 'idempotency-key': 'failed' })).status).toBe(503);
    expect((await put(api, 'failed', 'viewer')).status).toBe(200);
    await database().query("INSERT INTO idempotency_keys VALUES ('operator', 'dead', NULL, NULL, now() + '1 hour')");
    expect((await put(api, 'dead', 'viewer')).status).toBe(409);
    await database().query("UPDATE idempotency_keys SET expires_at = now() WHERE key = 'dead'");
    expect((await put(api, 'dead', 'viewer')).status).toBe(200);
  });

  test('never shows a secret twice, nor keeps it', async () => {
    const create = () =>
      api.send('POST', '/v1/workspaces/w/api-keys', { name: 'n', role: 'viewer' }, { 'idempotency-key': 'key' });
    const { body } = await create();
    expect((await create()).status).toBe(409);
    expect(JSON.stringify(await database().query('SELECT * FROM idempotency_keys'))).not.toContain(body.key);
  });
});

test('a caller’s rate limit holds over all replicas, for a minute, and for that caller only', async () => {
  const other = await gateway.withRole('w', 'viewer');
  await database().query('DELETE FROM request_counts');
  const answers = await Promise.all(
    Array.from({ length: 24 }, (_, at) => [gateway, replica][at % 2].operator.send('GET', '/v1/me')),
  );
  const refused = answers.filter(({ status }) => status === 429);
  expect(refused).toHaveLength(4);
  expect(Number(refused[0].headers.get('retry-after'))).toBeGreaterThan(0);
  await other.ok('GET', '/v1/me');
  await database().query('UPDATE request_counts SET expires_at = now()');
  await api.ok('GET', '/v1/me');
});

test('strangers are limited by address, which a header cannot change', async () => {
  const statuses = [];
  for (const last of [1, 2, 3, 4]) {
    statuses.push(
      (await gateway.stranger.send('GET', '/v1/me', undefined, { 'x-forwarded-for': `192.0.2.${last}` })).status,
    );
  }
  expect(statuses).toEqual([401, 401, 401, 429]);
  await api.ok('GET', '/v1/me');
});

test.each([
  [{ SPAREWISE_TOKEN: 'short' }, /SPAREWISE_TOKEN: must be at least 16/],
  [{ SPAREWISE_OIDC_ISSUER: 'https://issuer.example' }, /goes together with SPAREWISE_OIDC_CLIENT_ID/],
  [{ SPAREWISE_PUBLIC_URL: 'https://plant.example/sparewise' }, /no path/],
])('the gateway does not start with %j', async (environment, message) => {
  await expect(startGateway([], environment)).rejects.toThrow(message);
});

test('a port in use is named', async () => {
  const { host, port } = new URL(gateway.url);
  await expect(startGateway([], { SPAREWISE_HTTP_LISTEN: host })).rejects.toThrow(
    `Port ${port} on 127.0.0.1 is in use`,
  );
});
