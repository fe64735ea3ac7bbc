import { InputError } from '@sparewise/domain';

export interface Page<Item> {
  items: Item[];
  nextCursor?: string;
}

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 1000;

export function pageLimit(asked: number): number {
  return asked > 0 ? Math.min(asked, MAX_LIMIT) : DEFAULT_LIMIT;
}

/** A place in a list that is sorted by numbers, as opaque text. */
export function writeCursor(keys: number[]): string {
  return Buffer.from(JSON.stringify(keys)).toString('base64url');
}

/** The keys in a cursor, or undefined for the first page. They are ids, but for the first `measures` of them. */
export function readCursor(cursor: string, keyCount: number, measures = 0): number[] | undefined {
  if (!cursor) return undefined;
  const keys = Buffer.from(cursor, 'base64url').toString().slice(1, -1).split(',').map(parseFloat);
  const sound = keys.every((key, at) => (at < measures ? Number.isFinite(key) : key === (key | 0)));
  if (keys.length !== keyCount || writeCursor(keys) !== cursor || !sound) {
    throw new InputError('The cursor does not belong to this list.');
  }
  return keys;
}

/** A page from rows that were fetched with one more than the limit. */
export function pageOf<Row>(rows: Row[], limit: number, keysOf: (row: Row) => number[]): Page<Row> {
  const items = rows.slice(0, limit);
  return { items, nextCursor: rows.length > limit ? writeCursor(keysOf(items[limit - 1])) : undefined };
}
