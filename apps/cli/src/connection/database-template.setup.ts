// Makes the database that a run without a state starts from. Where this fails, each such run creates and migrates its own.
import { DatabaseConfig, Log } from '@sparewise/platform-core';
import { openSchema } from '@sparewise/platform-host';
import { makeTemplate } from '@sparewise/platform-postgres';
import { SERVICES } from './all-services';

void makeTemplate(async (url) => {
  const shared = { config: new DatabaseConfig({ DATABASE_URL: url }), log: Log.at('error') };
  for (const service of SERVICES) await (await openSchema(service, shared)).close();
});
