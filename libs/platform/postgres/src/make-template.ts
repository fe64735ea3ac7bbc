import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres, templateFile } from './embedded-postgres';
import { runStatements } from './run-statements';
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

/** Keeps a new database, as `fill` leaves it, in `templateFile`. */
export async function makeTemplate(fill: (url: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sparewise-postgres-'));
  try {
    chmodSync(folder, 0o755);
    const { url, stop } = await startPostgres({ folder, settings: { fsync: 'off', wal_recycle: 'off' } });
    await fill(url)
      .then(() => runStatements(url, TRIMMING))
      .finally(stop);
    packTemplate(join(folder, 'postgres'), templateFile());
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
