import type { Transaction } from './transaction';

export interface Migration {
  name: string;
  written: number;
  sql: string;
}

/**
 * `written` is an ISO time, which sets the order. Migrations only go forward: the way back is a backup. Never edit,
 * rename or remove one that has been released, since old backups are restored through it.
 */
export function sqlMigration(name: string, written: string, sql: string): Migration {
  return { name, written: Date.parse(written), sql };
}

/**
 * Applies those that the schema lacks, and leaves the transaction in that schema. Replicas that start together take
 * turns. TypeORM's runner is not used, since a restore must migrate several schemas in one transaction.
 */
export async function migrate(transaction: Transaction, schema: string, migrations: Migration[]): Promise<void> {
  await transaction.enter(schema);
  await transaction.lock('migrate');
  // Asked first, since a role that owns its schema need not have the right to create one.
  const found = await transaction.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (found.length === 0) await transaction.query(`CREATE SCHEMA ${schema}`);
  await transaction.query(
    'CREATE TABLE IF NOT EXISTS migrations (name text PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())',
  );
  const applied = await appliedMigrations(transaction);
  for (const { name, sql } of migrations.toSorted((a, b) => a.written - b.written)) {
    if (applied.includes(name)) continue;
    await transaction.query(sql);
    await transaction.query('INSERT INTO migrations (name) VALUES ($1)', [name]);
  }
}

export async function appliedMigrations(transaction: Transaction): Promise<string[]> {
  return (await transaction.query<{ name: string }>('SELECT name FROM migrations')).map(({ name }) => name);
}
