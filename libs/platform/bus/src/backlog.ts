import type { Sql } from '@sparewise/platform-database';

export interface Backlog {
  outboxEvents: number;
  /** 0 for an empty outbox. */
  outboxAgeSeconds: number;
  deadLetters: number;
}

/** What a service has not got rid of. */
export async function backlogOf(sql: Sql): Promise<Backlog> {
  const [backlog] = await sql.query<Backlog>(
    `SELECT count(*) AS "outboxEvents", coalesce(extract(epoch FROM now() - min(created_at)), 0) AS "outboxAgeSeconds",
       (SELECT count(*) FROM dead_letters) AS "deadLetters" FROM outbox`,
  );
  return backlog;
}
