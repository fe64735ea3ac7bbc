import { randomBytes } from 'node:crypto';
import pg from 'pg';

/** The URL of a new, empty database on the server that the test run started. */
export async function freshDatabase(): Promise<string> {
  const url = new URL(process.env.SPAREWISE_TEST_DATABASE_URL ?? '');
  const name = `test_${randomBytes(8).toString('hex')}`;
  const client = new pg.Client({ connectionString: url.href });
  await client.connect();
  await client.query(`CREATE DATABASE ${name} TEMPLATE template0`).finally(() => client.end());
  url.pathname = name;
  return url.href;
}
