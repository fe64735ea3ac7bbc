import { Refusal } from '@sparewise/domain';
import pg from 'pg';
import { DataSource, MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import type { Transaction } from './transaction';

/** TypeORM orders migrations by the time at the end of their names. */
export type Migration = MigrationInterface & { name: string };

/**
 * A TypeORM migration from SQL. `written` is an ISO time. Migrations only go forward: the way back is a backup. Never
 * edit, rename or remove one that has been released, since old backups are restored through it.
 */
export function sqlMigration(name: string, written: string, sql: string): Migration {
  return {
    name: `${name}${Date.parse(written)}`,
    up: (runner: QueryRunner) => runner.query(sql),
    down: () => Promise.reject(new Error(`${name} cannot be reverted. Restore a backup instead.`)),
  };
}

/** Applies those that the schema lacks, and leaves the transaction in that schema. Replicas that start together take turns. */
export async function migrate(transaction: Transaction, schema: string, migrations: Migration[]): Promise<void> {
  await transaction.query('SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0');
  await transaction.enter(schema);
  await transaction.lock('migrate');
  // Asked first, since a role that owns its schema need not have the right to create one.
  const found = await transaction.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (found.length === 0) await transaction.query(`CREATE SCHEMA ${schema}`);
  else if ((await knownApplied(transaction, schema, migrations)) === migrations.length) return;
  // This source never connects. It only names the schema, so that a restore can migrate several in one transaction.
  const source = new DataSource({ type: 'postgres', driver: pg, schema });
  source.migrations.push(...migrations);
  await new MigrationExecutor(source, transaction.manager.queryRunner).executePendingMigrations();
}

/** How many of the migrations the schema has. It refuses any other: what a later release has changed, this one might damage. */
async function knownApplied(transaction: Transaction, schema: string, migrations: Migration[]): Promise<number> {
  if ((await transaction.query("SELECT WHERE to_regclass('migrations') IS NOT NULL")).length === 0) return 0;
  const applied = new Set(await appliedMigrations(transaction));
  const unknown = [...applied].find((name) => !migrations.some((own) => own.name === name));
  if (unknown === undefined) return applied.size;
  throw new Refusal(
    'conflict',
    `This data belongs to a later release of Sparewise (${schema} has the migration ${unknown}). Use that release, or restore a backup that this one made.`,
  );
}

export async function appliedMigrations(transaction: Transaction): Promise<string[]> {
  return (await transaction.query<{ name: string }>('SELECT name FROM migrations')).map(({ name }) => name);
}
