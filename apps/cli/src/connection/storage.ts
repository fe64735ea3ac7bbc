import { SERVICE_NAMES } from '@sparewise/contracts';
import { runStatements, startPostgres, templateFile } from '@sparewise/platform-postgres';
import { randomBytes } from 'node:crypto';

export interface Storage {
  environment: { DATABASE_URL: string; SPAREWISE_SCHEMA_PREFIX?: string };
  /** Resolves, with the cause, if the embedded server ends for good. */
  lost?: Promise<string>;
  close(): Promise<void>;
}

/**
 * The database of embedded mode. DATABASE_URL takes the place of the embedded server. Without a state folder nothing
 * is kept, so on that server the run gets schemas of its own, which are dropped afterwards.
 */
export async function openStorage(stateFolder: string | undefined): Promise<Storage> {
  const { DATABASE_URL } = process.env;
  if (!DATABASE_URL) {
    const onRestart = (cause: string): void => console.error(`sparewise: ${cause} It is running again.`);
    const { url, lost, stop } = await startPostgres({ folder: stateFolder, template: templateFile(), onRestart });
    return { environment: { DATABASE_URL: url }, lost, close: stop };
  }
  if (stateFolder !== undefined) return { environment: { DATABASE_URL }, close: () => Promise.resolve() };
  const prefix = `sparewise_${randomBytes(6).toString('hex')}_`;
  return {
    environment: { DATABASE_URL, SPAREWISE_SCHEMA_PREFIX: prefix },
    close: () => dropSchemas(DATABASE_URL, prefix),
  };
}

function dropSchemas(url: string, prefix: string): Promise<void> {
  return runStatements(url, [`DROP SCHEMA IF EXISTS ${SERVICE_NAMES.map((name) => prefix + name).join(', ')} CASCADE`]);
}
