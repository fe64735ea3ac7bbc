import { Database } from '@sparewise/platform-database';
import { freshDatabase } from '@sparewise/platform-testing';
import { bearer, clientOf, OPERATOR_TOKEN, startGateway } from '../gateway.fixture';

const OWN_PAGE = { 'x-requested-with': 'sparewise' };

let gateway;
let replica;
const database = () => gateway.host.get('gateway', Database);
const cookieOf = ({ headers }) => ({ cookie: headers.get('set-cookie').split(';')[0] });
const follow = (link, headers = {}) => fetch(link, { redirect: 'manual', headers });
const statusWith = async (headers, url = gateway.url) => (await clientOf(url, headers).send('GET', '/v1/me')).status;
const linkSession = async () => cookieOf(await follow(await gateway.entrance.signInLink()));

/** The replica has had its operator's token changed. */
beforeAll(async () => {
  const DATABASE_URL = await freshDatabase();
  gateway = await startGateway([], { DATABASE_URL });
  replica = await startGateway([], { DATABASE_URL, SPAREWISE_TOKEN: 'another-token-of-the-operator' });
});
afterAll(() => Promise.all([gateway.host.stop(), replica.host.stop()]));

describe('an API key', () => {
  test('is shown once and stored only as a digest', async () => {
    const { key, ok } = await gateway.withRole('keys', 'admin');
    const [{ lastUsedAt, ...listed }] = (await ok('GET', '/v1/workspaces/keys/api-keys')).items;
    expect({ ...listed, key: key.key }).toEqual(key);
    expect(lastUsedAt).toBeDefined();
    const stored = await database().query('SELECT api_keys::text FROM api_keys UNION SELECT detail FROM audit_trail');
    expect(JSON.stringify(stored)).not.toContain(key.key.slice(key.prefix.length));
  });

  test('stops at once on every replica when it is revoked, and so do its sessions', async () => {
    const { key, send } = await gateway.withRole('keys', 'viewer');
    const session = cookieOf(await send('POST', '/v1/session'));
    expect(await clientOf(replica.url, session).ok('GET', '/v1/me')).toMatchObject({ kind: 'key', operator: false });
    await gateway.operator.ok('DELETE', `/v1/workspaces/keys/api-keys/${key.id}`);
    expect([await statusWith(bearer(key.key), replica.url), await statusWith(session)]).toEqual([401, 401]);
  });

  test('stops when it expires', async () => {
    await gateway.operator.ok('PUT', '/v1/workspaces/keys');
    const create = (expiresAt) =>
      gateway.operator.send('POST', '/v1/workspaces/keys/api-keys', { name: 'n', role: 'viewer', expiresAt });
    expect((await create('2020-01-01T00:00:00Z')).status).toBe(422);
    const { body } = await create('2999-01-01T00:00:00+01:00');
    expect(await statusWith(bearer(body.key))).toBe(200);
    await database().query('UPDATE api_keys SET expires_at = now() WHERE id = $1', [body.id]);
    expect(await statusWith(bearer(body.key))).toBe(401);
  });
});

describe('a sign-in link', () => {
  test('works once', async () => {
    const link = await gateway.entrance.signInLink();
    const answers = await Promise.all([follow(link), follow(link)]);
    expect(answers.map(({ headers }) => headers.get('location')).sort()).toEqual(['/', '/?signInError=expired']);
    const signedIn = answers.find(({ headers }) => headers.has('set-cookie'));
    expect(signedIn.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await clientOf(gateway.url, cookieOf(signedIn)).ok('GET', '/v1/me')).toMatchObject({ operator: true });
    expect((await follow(link, cookieOf(signedIn))).headers.get('location')).toBe('/');
  });

  test('expires', async () => {
    const link = await gateway.entrance.signInLink();
    await database().query('UPDATE tickets SET expires_at = now()');
    expect((await follow(link)).headers.has('set-cookie')).toBe(false);
  });

  test('sets a cookie for https alone where the public URL is https', async () => {
    const secure = await startGateway([], { SPAREWISE_PUBLIC_URL: 'https://plant.example' });
    const link = await secure.entrance.signInLink();
    const { headers } = await follow(secure.url + link.slice('https://plant.example'.length)).finally(() =>
      secure.host.stop(),
    );
    expect(headers.get('set-cookie')).toMatch(/^__Host-.*Secure/);
    expect(headers.has('strict-transport-security')).toBe(true);
  });
});

describe('a session', () => {
  test('changes nothing at the request of another site', async () => {
    const browser = clientOf(gateway.url, await linkSession());
    const create = async (headers) => (await browser.send('PUT', '/v1/workspaces/forged', {}, headers)).status;
    expect(await create({})).toBe(403);
    expect(await create({ ...OWN_PAGE, 'sec-fetch-site': 'same-site' })).toBe(403);
    expect(await create({ authorization: 'Basic eDp4' })).toBe(401);
    const preflight = await browser.send('OPTIONS', '/v1/workspaces/forged', undefined, {
      origin: 'https://other.example',
    });
    expect(preflight.headers.has('access-control-allow-origin')).toBe(false);
    expect(await create({ ...OWN_PAGE, 'sec-fetch-site': 'same-origin' })).toBe(200);
  });

  test('ends on signing out and on expiry, and cannot renew itself', async () => {
    const [first, second] = [await linkSession(), await linkSession()];
    await clientOf(gateway.url, { ...first, ...OWN_PAGE }).ok('DELETE', '/v1/session');
    expect([await statusWith(first), await statusWith(second)]).toEqual([401, 200]);
    expect((await clientOf(gateway.url, { ...second, ...OWN_PAGE }).send('POST', '/v1/session')).status).toBe(422);
    await database().query('UPDATE sessions SET expires_at = now()');
    expect(await statusWith(second)).toBe(401);
  });

  test('ends when the operator’s token that started it is changed', async () => {
    const session = cookieOf(await clientOf(gateway.url, bearer(OPERATOR_TOKEN)).send('POST', '/v1/session'));
    expect([await statusWith(session), await statusWith(session, replica.url)]).toEqual([200, 401]);
  });
});

test('the audit trail tells who changed access and when, newest first, page by page', async () => {
  const admin = await gateway.withRole('trail', 'admin');
  const at = '/v1/workspaces/trail';
  await admin.ok('PUT', `${at}/members/Planner@Plant.example`, { role: 'planner' });
  expect((await admin.ok('GET', `${at}/members`)).items).toMatchObject([{ user: 'planner@plant.example' }]);
  await admin.ok('DELETE', `${at}/members/planner@plant.example`);
  const first = await admin.ok('GET', `${at}/audit?limit=3`);
  const second = await admin.ok('GET', `${at}/audit?limit=3&cursor=${first.nextCursor}`);
  const key = `key admin (${admin.key.prefix})`;
  expect([...first.items, ...second.items].map(({ actor, action }) => [actor, action])).toEqual([
    [key, 'member.remove'],
    [key, 'member.set'],
    ['operator', 'api-key.create'],
    ['operator', 'workspace.create'],
  ]);
  expect((await admin.ok('GET', `${at}/audit?actor=operator`)).items).toHaveLength(2);
});
