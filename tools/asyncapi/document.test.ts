import specs from '@asyncapi/specs';
import { MovementBooked } from '@sparewise/contracts';
import Ajv from 'ajv';
import { asyncApiDocument } from './document';
import { departures, published } from './published.fixture';

test('docs/asyncapi.yaml says what the schemas say (if not: npx tsx tools/asyncapi/write.ts)', () => {
  expect(published).toEqual(asyncApiDocument());
});

test('it is valid by the official schema of AsyncAPI 3', () => {
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false, meta: false });
  const validate = ajv.compile(specs.schemas['3.0.0']);
  expect(validate(published) || validate.errors).toBe(true);
  expect(validate({ ...published, operations: { wrong: { action: 'publish' } } })).toBe(false);
});

test.each([
  [{}, true],
  [{ type: 'return', site: 'north', later: 'a field of a later release' }, true],
  [{ quantity: '2' }, false],
  [{ date: '31.12.2026' }, false],
  [{ type: 'theft' }, false],
  [{ workspace: undefined }, false],
])('the document and the service agree on a movement with %j', (change, fits) => {
  const value = JSON.stringify({ workspace: 'plant', date: '2026-12-01', part: 'P-1', quantity: 2, ...change });
  expect(MovementBooked.schema.safeParse(JSON.parse(value)).success).toBe(fits);
  expect(departures(MovementBooked.topic, { headers: {}, value }).length === 0).toBe(fits);
});
