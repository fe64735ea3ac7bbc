import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres, templateFile } from './embedded-postgres';
import { packTemplate } from './template';

/** Leaves as little as can be to unpack: one database, no password, and a write-ahead log that holds only the last checkpoint. */
const TRIMMING = [
  ...['template0', 'template1'].flatMap((name) => [
    `ALTER DATABASE ${name} IS_TEMPLATE false`,
    `DROP DATABASE ${name}`,
  ]),
  'ALTER ROLE CURRENT_USER PASSWORD NULL',
  'SELECT pg_switch_wal()',
];

async function trim(connectionString: string): Promise<void> {
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    for (const statement of TRIMMING) await client.query(statement);
  } finally {
    await client.end();
  }
}

/** Keeps a new database, as `fill` leaves it, in `templateFile`. */
export async function makeTemplate(fill: (url: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-postgres-'));
  try {
    chmodSync(folder, 0o755);
    const { url, stop } = await startPostgres({ folder, settings: { fsync: 'off', wal_recycle: 'off' } });
    await fill(url)
      .then(() => trim(url))
      .finally(stop);
    packTemplate(join(folder, 'postgres'), templateFile());
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
