import { Module } from '@nestjs/common';
import { DatabaseConfig } from '@sparewise/platform-core';
import { sqlMigration } from '@sparewise/platform-database';
import { freshDatabase, startTestHost } from '@sparewise/platform-testing';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import pg from 'pg';
import { backUp, checkBackup, restore } from '.';

@Module({})
class EmptyModule {}

const first = sqlMigration(
  'First',
  '2027-01-01',
  `CREATE TABLE sites (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text);
   INSERT INTO sites (name) VALUES ('seeded');
   CREATE TABLE bins (site integer REFERENCES sites, share float8, bytes bytea, tags text[], at timestamptz)`,
);
const second = sqlMigration('Second', '2027-02-01', 'ALTER TABLE sites RENAME name TO label');
const release = (...migrations) =>
  (['ingestion', 'policy'] as const).map((name) => ({ name, module: EmptyModule, entities: [], migrations }));

const folder = mkdtempSync(join(tmpdir(), 'sparewise-backup-'));
const path = join(folder, 'backup');
const emptyTarget = async (more = {}) => new DatabaseConfig({ DATABASE_URL: await freshDatabase(), ...more });
let source: DatabaseConfig;

async function query({ databaseUrl }: DatabaseConfig, sql: string, values?: unknown[]) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return (await client.query(sql, values).finally(() => client.end())).rows;
}
const schemasOf = (config) => query(config, "SELECT FROM pg_namespace WHERE nspname LIKE 'sparewise%'");

beforeAll(async () => {
  source = await emptyTarget();
  await (await startTestHost(release(first), { DATABASE_URL: source.databaseUrl })).stop();
  const names = ['\\.', 'a\n\\.\nb\t\\N', 'größe 🔧', '', null];
  await query(source, 'INSERT INTO sparewise_policy.sites (name) SELECT unnest($1::text[])', [names]);
  const bin = [0.1 + 0.2, Buffer.alloc(9 * 2 ** 20, '\0\\\n'), ['a,b', '"']];
  await query(source, 'INSERT INTO sparewise_policy.bins VALUES (2, $1, $2, $3, now())', bin);
  await backUp(source, path);
});
afterAll(() => rmSync(folder, { recursive: true }));

test('every value comes back, under another prefix too, with its sequences and foreign keys', async () => {
  const config = await emptyTarget({ SPAREWISE_SCHEMA_PREFIX: 'other_' });
  await restore(await checkBackup(path), { config, services: release(first) });
  for (const rows of ['* FROM ?policy.sites', 'md5(b::text) FROM ?policy.bins b', '* FROM ?ingestion.migrations']) {
    const [restored, kept] = [config, source].map((at) => query(at, `SELECT ${rows.replace('?', at.schemaPrefix)}`));
    expect(await restored).toEqual(await kept);
  }
  expect(await query(config, 'INSERT INTO other_policy.sites DEFAULT VALUES RETURNING id')).toEqual([{ id: 7 }]);
  await expect(query(config, 'INSERT INTO other_policy.bins VALUES (99)')).rejects.toThrow('foreign key');
  expect(statSync(path).mode & 0o077).toBe(0);
});

test('a later release restores it and migrates on, and an earlier one refuses it', async () => {
  const [config, file] = [await emptyTarget(), await checkBackup(path)];
  await expect(restore(file, { config, services: release() })).rejects.toThrow('a later release');
  await restore(file, { config, services: release(first, second) });
  expect(await query(config, 'SELECT label FROM sparewise_ingestion.sites')).toEqual([{ label: 'seeded' }]);
});

test('a target that is not empty is refused', async () => {
  await expect(restore(await checkBackup(path), { config: source, services: release(first) })).rejects.toThrow(
    'not empty',
  );
});

test('a failure in the last step leaves nothing', async () => {
  const config = await emptyTarget();
  const services = release(first).map((service) => ({
    ...service,
    afterRestore: async () => void (service.name === 'policy' && (await Promise.reject(new Error('late')))),
  }));
  await expect(restore(await checkBackup(path), { config, services })).rejects.toThrow('late');
  expect(await schemasOf(config)).toEqual([]);
});

test('a write during the backup is in all schemas or in none', async () => {
  const config = await emptyTarget();
  await (await startTestHost(release(first), { DATABASE_URL: config.databaseUrl })).stop();
  const writer = new pg.Client(config.databaseUrl);
  await writer.connect();
  // The lock holds the backup up after it has copied ingestion.
  await writer.query('BEGIN; LOCK sparewise_policy.bins');
  const backingUp = backUp(config, join(folder, 'busy'));
  const waiting = "SELECT FROM pg_locks WHERE NOT granted AND relation = 'sparewise_policy.bins'::regclass";
  while ((await writer.query(waiting)).rowCount === 0) await writer.query('SELECT pg_sleep(0.02)');
  for (const name of ['ingestion', 'policy'])
    await writer.query(`INSERT INTO sparewise_${name}.sites (name) VALUES ('latecomer')`);
  await writer.query('COMMIT').finally(() => writer.end());
  await backingUp;
  expect(gunzipSync(readFileSync(join(folder, 'busy'))).includes('latecomer')).toBe(false);
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -3), /damaged/],
  ['changed in one bit', (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte)), /damaged/],
  ['without its last table', (bytes) => gzipSync(gunzipSync(bytes).subarray(0, -4), { level: 1 }), /damaged/],
  ['that is empty', () => '', /damaged/],
  ['that is a CSV', () => gzipSync('date,part,quantity\n'), /not a Sparewise backup/],
  [
    'of a later format',
    (bytes) =>
      gzipSync(
        Buffer.from(gunzipSync(bytes).toString('latin1', 0, 9000).replace('"version":1', '"version":2'), 'latin1'),
      ),
    /later release/,
  ],
])('a file %s is refused', async (_, damage, message) => {
  writeFileSync(join(folder, 'damaged'), damage(readFileSync(path)));
  await expect(checkBackup(join(folder, 'damaged'))).rejects.toThrow(message);
});
