import type { Exception, ExceptionCount, ListExceptionsRequest, ListExceptionsResponse } from '@sparewise/contracts';
import { EXCEPTION_KINDS } from '@sparewise/engine-workbench';
import { pageLimit, pageOf, readCursor, type Sql } from '@sparewise/platform-database';
import { oneOf } from '../request-checks';
import type { ReviewRow } from '../reviews/review.entity';
import { withoutNulls } from './proposal-lists';

/** Takes the top of each kind from the index, and merges those. */
export async function listExceptions(
  sql: Sql,
  review: ReviewRow,
  request: ListExceptionsRequest,
): Promise<ListExceptionsResponse> {
  const kinds = request.kind ? [oneOf('kind', request.kind, EXCEPTION_KINDS)] : EXCEPTION_KINDS;
  const after = readCursor(request.cursor, 2, 1);
  const size = pageLimit(request.limit);
  const rows = await sql.query<Exception & { priority: number }>(
    `SELECT top.* FROM unnest($2::text[]) AS kinds (name), LATERAL (
       SELECT id, priority, kind, part, site, criticality, amount, message, closed_by AS "closedBy" FROM exceptions
       WHERE review = $1 AND kind = kinds.name AND (closed_by IS NULL) = $3 AND (priority, id) < ($4, $5)
       ORDER BY priority DESC, id DESC LIMIT $6
     ) top ORDER BY priority DESC, id DESC LIMIT $6`,
    [review.number, kinds, !request.closed, ...(after ?? [Infinity, 0]), size + 1],
  );
  const tally = 'SELECT kind, count(*) AS open FROM exceptions WHERE review = $1 AND closed_by IS NULL GROUP BY kind';
  const counts = after ? [] : await sql.query<ExceptionCount>(tally, [review.number]);
  return { ...pageOf(rows.map(withoutNulls), size, ({ priority, id }) => [priority, id]), counts };
}
