import { InputError, Refusal } from '@sparewise/domain';
import { DatabaseConfig } from '@sparewise/platform-core';
import { openStorage } from './storage';

/** Says where the data is, in words. DATABASE_URL takes the place of a state folder, as it does for every command. */
export function placeOfData(state: string | undefined): string {
  if (process.env.DATABASE_URL) return 'the database at DATABASE_URL';
  if (state === undefined) throw new InputError('Name a folder with --state, or set DATABASE_URL.');
  return state;
}

/** Does the work on the database that lasts, with no service running in this process. */
export async function withKeptDatabase<Result>(
  state: string | undefined,
  work: (config: DatabaseConfig) => Promise<Result>,
): Promise<Result> {
  const storage = await openStorage(placeOfData(state)).catch((error: unknown) => {
    const busy = error instanceof Refusal && error.kind === 'conflict';
    throw busy ? new Refusal('conflict', `${state} is in use by another Sparewise. Stop that one first.`) : error;
  });
  try {
    return await work(new DatabaseConfig({ ...process.env, ...storage.environment }));
  } finally {
    await storage.close();
  }
}
