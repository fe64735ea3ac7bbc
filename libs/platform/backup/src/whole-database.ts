import { type DatabaseConfig, Log } from '@sparewise/platform-core';
import { Database, type Transaction } from '@sparewise/platform-database';
import pg from 'pg';
import type { ServiceContents } from './backup-file';

export const quoted = pg.escapeIdentifier;

/** Values are spelled one way whatever the server's settings, and no time limit of its cuts a long copy. */
const SESSION = `SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;
  SET LOCAL datestyle = ISO; SET LOCAL intervalstyle = postgres; SET LOCAL extra_float_digits = 3;
  SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`;

/** One transaction, and so one snapshot, across every service's schema. */
export async function acrossSchemas<Result>(
  config: DatabaseConfig,
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  const database = await Database.connect(
    { name: `${config.schemaPrefix}backup`, entities: [] },
    config,
    Log.at('error'),
  );
  try {
    return await database.transaction(async (transaction) => {
      await transaction.query(SESSION);
      return work(transaction);
    });
  } finally {
    await database.close();
  }
}

/** The schema's tables, with the columns that COPY can fill. The list of migrations is among them. */
export function tablesOf(transaction: Transaction, schema: string): Promise<ServiceContents['tables']> {
  return transaction.query(
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = to_regnamespace($1) AND relkind = 'r' AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
    [schema],
  );
}
