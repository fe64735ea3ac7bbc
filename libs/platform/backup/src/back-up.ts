import { SERVICE_NAMES } from '@sparewise/contracts';
import { InputError } from '@sparewise/domain';
import type { DatabaseConfig } from '@sparewise/platform-core';
import { appliedMigrations, type Transaction } from '@sparewise/platform-database';
import {
  FORMAT,
  FORMAT_VERSION,
  type Manifest,
  type ServiceContents,
  type TableText,
  writeBackup,
} from './backup-file';
import { acrossSchemas, quoted, tablesOf } from './whole-database';

/** Writes all that the services keep, as of one moment. They may go on working meanwhile. */
export function backUp(config: DatabaseConfig, path: string): Promise<Manifest> {
  return acrossSchemas(config, async (transaction) => {
    const [{ now }] = await transaction.query<{ now: Date }>('SELECT now()');
    const manifest: Manifest = { format: FORMAT, version: FORMAT_VERSION, takenAt: now.toISOString(), services: [] };
    for (const name of SERVICE_NAMES) {
      const contents = await contentsOf(transaction, config.schemaPrefix + name);
      if (contents) manifest.services.push({ name, ...contents });
    }
    if (manifest.services.length === 0)
      throw new InputError(`There is nothing to back up: the database has no schemas named ${config.schemaPrefix}*.`);
    await writeBackup(path, manifest, tableTexts(transaction, config.schemaPrefix, manifest));
    return manifest;
  });
}

/** Sequences lie outside the snapshot. They are read after it was taken, so none is behind the rows. */
async function contentsOf(
  transaction: Transaction,
  schema: string,
): Promise<Omit<ServiceContents, 'name'> | undefined> {
  const tables = await tablesOf(transaction, schema);
  if (tables.length === 0) return undefined;
  await transaction.enter(schema);
  const sequences: ServiceContents['sequences'] = [];
  const names = "SELECT relname AS name FROM pg_class WHERE relnamespace = to_regnamespace($1) AND relkind = 'S'";
  // One by one, since the view pg_sequences would pass over in silence those that the role may not read.
  for (const { name } of await transaction.query<{ name: string }>(names, [schema])) {
    const [used] = await transaction.query<{ value: string }>(
      `SELECT last_value::text AS value FROM ${quoted(name)} WHERE is_called`,
    );
    if (used) sequences.push({ name, ...used });
  }
  return { migrations: await appliedMigrations(transaction), tables, sequences };
}

async function* tableTexts(
  transaction: Transaction,
  prefix: string,
  { services }: Manifest,
): AsyncGenerator<TableText> {
  for (const service of services) {
    await transaction.enter(prefix + service.name);
    for (const { name, columns } of service.tables)
      yield await transaction.copyOut(`SELECT ${columns.map(quoted).join()} FROM ONLY ${quoted(name)}`);
  }
}
