/** Runs them in turn, on a connection of their own. pg is loaded only here, so that starting a server need not wait for it. */
export async function runStatements(connectionString: string, statements: string[]): Promise<void> {
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    for (const statement of statements) await client.query(statement);
  } finally {
    await client.end();
  }
}
