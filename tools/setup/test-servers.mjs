// jest's global set-up: one PostgreSQL for the whole run, in which each test makes a database of its own.
import { tsImport } from 'tsx/esm/api';

export default async function startServers() {
  const { startPostgres } = await tsImport('../../libs/platform/postgres/src/index.ts', import.meta.url);
  globalThis.testPostgres = await startPostgres();
  process.env.SPAREWISE_TEST_DATABASE_URL = globalThis.testPostgres.url;
}
