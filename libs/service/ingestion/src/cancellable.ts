import type { Database, Transaction } from '@sparewise/platform-database';

/** Does the work, and stops the transaction's running statement if the signal comes. A large sort can take long. */
export async function cancellable<Result>(
  database: Database,
  transaction: Transaction,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  const [{ pid }] = await transaction.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  let cancelling: Promise<unknown> | undefined;
  const cancel = (): void => {
    cancelling = database.query('SELECT pg_cancel_backend($1)', [pid]).catch(() => undefined);
  };
  signal.throwIfAborted();
  signal.addEventListener('abort', cancel);
  try {
    const result = await work();
    signal.throwIfAborted();
    return result;
  } finally {
    signal.removeEventListener('abort', cancel);
    // The connection must not pass to another transaction while the cancellation is on its way.
    await cancelling;
  }
}
