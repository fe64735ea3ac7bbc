import { InputError } from '@sparewise/domain';
import { existsSync } from 'node:fs';
import type { ApiClient } from './api-client';
import { type ConnectionOptions, withApi } from './connect';

/** As `withApi`, for work on what is already there: a misspelt state folder is refused, not made. */
export function withExistingState<Result>(
  options: ConnectionOptions,
  work: (api: ApiClient) => Promise<Result>,
): Promise<Result> {
  const { state } = options;
  if (state !== undefined && !process.env.DATABASE_URL && !existsSync(state)) {
    throw new InputError(`There is no state folder ${state}.`);
  }
  return withApi(options, work);
}
