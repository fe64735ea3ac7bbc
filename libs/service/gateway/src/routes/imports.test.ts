import { eventually } from '@sparewise/platform-testing';
import { ingestionService } from '@sparewise/service-ingestion';
import { once } from 'node:events';
import { request } from 'node:http';
import { bearer, form, OPERATOR_TOKEN, startGateway } from '../gateway.fixture';

const movements = 'date,part,quantity\n2026-01-05,A,2\n2026-02-09,B,1\n';
const parts = 'part,unit_cost,lead_time_days\nA,10,30\nB,5,7\n';

let gateway;
let api;
let at;
let workspaces = 0;
const counts = () => api.ok('GET', `${at}/counts`);

beforeAll(async () => {
  gateway = await startGateway([ingestionService], { SPAREWISE_MAX_UPLOAD_MB: '2', SPAREWISE_LOG_LEVEL: 'silent' });
  api = gateway.operator;
});
beforeEach(() => api.ok('PUT', (at = `/v1/workspaces/w${++workspaces}`)));
afterAll(() => gateway.host.stop());

/** An upload with no stated length, which the test writes piece by piece. */
function openUpload() {
  const headers = { ...bearer(OPERATOR_TOKEN), 'content-type': 'multipart/form-data; boundary=edge' };
  const upload = request(`${gateway.url}${at}/imports`, { method: 'POST', headers }).on('error', () => undefined);
  upload.write(`--edge\r\nContent-Disposition: form-data; name="files"; filename="movements.csv"\r\n\r\n${movements}`);
  return upload;
}

test('files are imported once, listed and undone', async () => {
  const files = { 'Bewegungen März.csv': movements, 'parts.csv': parts };
  const first = await api.ok('POST', `${at}/imports?source=&skipRejected=`, form(files));
  expect(first.import).toMatchObject({ number: 1, actor: 'operator', rowsAdded: 4 });
  expect(first.reports.map(({ name }) => name).sort()).toEqual(Object.keys(files));
  expect(await api.ok('POST', `${at}/imports`, form(files))).toMatchObject({ unchanged: true });
  expect(await counts()).toMatchObject({ movements: 2, firstDate: '2026-01-05' });
  expect(await api.ok('POST', `${at}/imports/1/undo`)).toMatchObject({ undoneBy: 'operator' });
  expect((await api.ok('GET', `${at}/imports`)).items).toHaveLength(1);
  expect(await counts()).toMatchObject({ movements: 0 });
});

test('a refused import names file, line and cause, and carries its reports', async () => {
  const files = { 'movements.csv': `${movements}2026-03-01,A,many\n` };
  const { status, body } = await api.send('POST', `${at}/imports`, form(files));
  expect(status).toBe(422);
  expect(body.detail).toMatch(/movements\.csv.*4.*many/s);
  expect(body.reports[0].rejected).toMatchObject([{ line: 4 }]);
  expect((await api.ok('POST', `${at}/imports?skipRejected=true`, form(files))).import.rowsRejected).toBe(1);
});

test('a file is inspected with a mapping, and nothing is kept', async () => {
  const mapping = { layout: 'movements', columns: { date: 'x1', part: 'x2', quantity: 'x3' } };
  const found = await api.ok('POST', `${at}/inspections`, form({ 'odd.csv': 'x1,x2,x3\n2026-01-05,A,2\n' }, mapping));
  expect(found.refusal).toBeUndefined();
  expect(found.sample[0].row).toMatchObject({ part: 'A', quantity: 2 });
  expect(await counts()).toMatchObject({ imports: 0 });
});

test('a form that is not as documented is refused whole', async () => {
  const lateMapping = form({ 'movements.csv': movements });
  lateMapping.append('mapping', '{}');
  const misnamed = form({ 'movements.csv': movements });
  misnamed.append('file', new Blob([parts]), 'parts.csv');
  for (const body of [lateMapping, misnamed, form({}, {})]) {
    expect((await api.send('POST', `${at}/imports`, body)).status).toBe(400);
  }
  expect((await api.send('POST', `${at}/imports`, {})).status).toBe(415);
  expect((await api.send('POST', `${at}/inspections`, form({ 'a.csv': parts, 'b.csv': parts }))).status).toBe(400);
  expect(await counts()).toMatchObject({ imports: 0 });
});

test('an upload that ends before its last boundary imports nothing', async () => {
  const [response] = await once(openUpload().end(), 'response');
  expect(response.resume().statusCode).toBe(400);
  expect(await counts()).toMatchObject({ imports: 0 });
});

test('an upload whose client goes away imports nothing, and blocks no later one', async () => {
  const upload = openUpload();
  await new Promise((resolve) => upload.write('2026-03-01,C,1\n'.repeat(50_000), resolve));
  await counts();
  upload.destroy();
  expect((await api.ok('POST', `${at}/imports`, form({ 'parts.csv': parts }))).import.number).toBe(1);
  expect(await counts()).toMatchObject({ movements: 0 });
});

test('an upload over the limit is refused, whether or not it states its length', async () => {
  const rows = '2026-03-01,C,1\n'.repeat(200_000);
  const stated = await api.send('POST', `${at}/imports`, form({ 'movements.csv': movements + rows }));
  expect(stated.body).toMatchObject({ status: 413, detail: 'An upload may have at most 2 MB.' });
  const [response] = await once(openUpload().end(`${rows}\r\n--edge--\r\n`), 'response');
  expect(response.resume().statusCode).toBe(413);
  expect(await counts()).toMatchObject({ imports: 0 });
});

test('an idempotency key repeats an upload’s answer only for the same files', async () => {
  const send = (files) => api.send('POST', `${at}/imports`, form(files), { 'idempotency-key': 'upload' });
  const first = await send({ 'parts.csv': parts });
  expect((await send({ 'parts.csv': parts })).body).toEqual(first.body);
  expect((await send({ 'parts.csv': `${parts}C,1,1\n` })).status).toBe(422);
});

test('pushed movements need a key, and count once under it', async () => {
  const body = { movements: [{ date: '2026-01-05', part: 'A', quantity: 1 }] };
  const push = (headers, sent = body) => api.send('POST', `${at}/movements?source=erp`, sent, headers);
  expect((await push({})).body.detail).toMatch(/Idempotency-Key/);
  expect((await push({ 'idempotency-key': 'a' })).body).toMatchObject({ added: 1, replayed: false });
  expect((await push({ 'idempotency-key': 'a' })).body).toMatchObject({ replayed: true });
  const wrong = await push({ 'idempotency-key': 'b' }, { movements: [{ date: 'today', part: 'A', quantity: 1 }] });
  expect(wrong.body.errors[0].path).toBe('movements.0.date');
  expect(await counts()).toMatchObject({ movements: 1, sources: ['erp'] });
});

test('settings come back as they were given, with no default filled in', async () => {
  await api.ok('PUT', `${at}/settings`, { settings: { order_cost: 40 } });
  expect(await api.ok('GET', `${at}/settings`)).toEqual({ settings: { order_cost: 40 } });
  const wrong = await api.send('PUT', `${at}/settings`, { settings: { order_costs: 40 } });
  expect(wrong.body).toMatchObject({ status: 422, detail: expect.stringContaining('unknown setting order_costs') });
  expect((await api.send('PUT', `${at}/settings`, { settings: { currency: '\0' } })).status).toBe(400);
});

test('the demo loads into an empty workspace, and into no other', async () => {
  await api.ok('POST', `${at}/imports`, form({ 'parts.csv': parts }));
  expect((await api.send('POST', `${at}/demo`)).status).toBe(409);
  await api.ok('POST', `${at}/imports/1/undo`);
  await api.ok('POST', `${at}/demo`);
  expect(await counts()).toMatchObject({ sites: 5 });
  expect(await api.ok('POST', `${at}/demo`)).toMatchObject({ unchanged: true });
});

test('what ingestion does reaches the audit trail', async () => {
  const planner = await gateway.withRole(`w${workspaces}`, 'planner');
  await planner.ok('POST', `${at}/imports`, form({ 'parts.csv': parts }));
  await eventually(async () => {
    const { items } = await planner.ok('GET', `${at}/audit?action=import`);
    expect(items).toMatchObject([{ action: 'import.add', actor: `key planner (${planner.key.prefix})` }]);
  });
});
