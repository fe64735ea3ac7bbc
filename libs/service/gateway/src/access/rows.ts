import { type Page, pageOf, readCursor, type Sql } from '@sparewise/platform-database';

/** A row as JSON shows it: a null column is left out, and so is the position that only orders the list. */
export function shown<Item>(row: object): Item {
  return Object.fromEntries(
    Object.entries(row).filter(([name, value]) => value !== null && name !== 'position'),
  ) as Item;
}

/** One page of what `select` finds, in the order of its `position` column. */
export async function pageByPosition<Item>(
  sql: Sql,
  select: string,
  parameters: unknown[],
  { cursor = '', limit, newestFirst }: { cursor?: string; limit: number; newestFirst?: boolean },
): Promise<Page<Item>> {
  const [last] = readCursor(cursor, 1) ?? [null];
  const from = `$${parameters.length + 1}::numeric`;
  const rows = await sql.query<{ position: number }>(
    `SELECT * FROM (${select}) found WHERE ${from} IS NULL OR position ${newestFirst ? '<' : '>'} ${from}
     ORDER BY position ${newestFirst ? 'DESC' : ''} LIMIT ${limit + 1}`,
    [...parameters, last],
  );
  const { items, nextCursor } = pageOf(rows, limit, ({ position }) => [position]);
  return { items: items.map(shown<Item>), nextCursor };
}
