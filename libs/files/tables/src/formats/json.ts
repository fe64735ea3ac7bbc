import { InputError, messageOf } from '@sparewise/domain';
import { gather } from '../bytes';
import { addRow, BATCH_ROWS, emptyBatch, type Grid, type GridBatch, plainText, setCell, trimCell } from '../grid';
import { LIMITS, tooLarge } from '../limits';
import { NOT_TEXT, type TextSource } from '../text';

type Entry = [line: number, value: unknown];
type Entries = () => AsyncIterable<Entry[]> | Iterable<Entry[]>;

/** Comments, and the fences of text pasted from Markdown. */
const REMARK_LINES = /^(#|\/\/|```).*/gm;

export function isJson(head: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*[{\]])/.test(head.replace(REMARK_LINES, ''));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Keeps as text the whole numbers that are too long for a double, as an 18-digit material is. */
function parse(json: string): unknown {
  if (!/:\s*\d{16}/.test(json)) return JSON.parse(json);
  return JSON.parse(
    json.replace(/"(?:[^"\\]|\\.)*"|[-\d][\d.eE+-]*/g, (token) => (/^\d{16,}$/.test(token) ? `"${token}"` : token)),
  );
}

function parseLine(line: string): unknown {
  try {
    return parse(line.replace(/,$/, ''));
  } catch {
    return undefined;
  }
}

/** The records of `[...]`, or of an API's answer such as `{"value": [...]}`. */
function recordList(document: unknown): unknown[] | undefined {
  if (Array.isArray(document)) return document;
  const values = isRecord(document) ? Object.values(document) : [];
  const lists = values.filter((value): value is unknown[] => Array.isArray(value) && isRecord(value[0]));
  return lists.length === 1 ? lists[0] : undefined;
}

async function* lineEntries(text: TextSource): AsyncGenerator<Entry[]> {
  let line = 0;
  for await (const block of text.blocks()) {
    const entries: Entry[] = [];
    for (const row of block.replace(REMARK_LINES, '').slice(0, -1).split('\n').map(trimCell)) {
      line++;
      if (row !== '') entries.push([line, parseLine(row)]);
    }
    yield entries;
  }
}

async function documentEntries(text: TextSource): Promise<Entries> {
  const json = (await gather(text.bytes, text.pieces(), 'JSON that is not one record a line')).join('');
  try {
    const document = parse(json);
    const entries = (recordList(document) ?? [document]).map((value, at): Entry => [at + 1, value]);
    return () =>
      Array.from({ length: Math.ceil(entries.length / BATCH_ROWS) }, (_, at) =>
        entries.slice(at * BATCH_ROWS, (at + 1) * BATCH_ROWS),
      );
  } catch (error) {
    throw new InputError(`${text.bytes.name}: is not valid JSON (${messageOf(error)})`);
  }
}

function cellText(value: unknown): string {
  if (value === null) return '';
  // Odoo gives a link to another record as [id, name].
  if (Array.isArray(value) && value.length === 2 && typeof value[1] === 'string') return trimCell(value[1]);
  return typeof value === 'object' ? JSON.stringify(value) : trimCell(plainText(String(value)));
}

function toBatch(entries: Entry[], columns: Map<string, number>): GridBatch {
  const batch = emptyBatch();
  for (const [line, record] of entries) {
    if (!isRecord(record)) {
      batch.malformed.push({ line, cause: 'the line is not a JSON object' });
      continue;
    }
    const cells: string[] = [];
    for (const [key, value] of Object.entries(record)) setCell(cells, columns.get(key) ?? 0, cellText(value));
    if (cells.some((cell) => cell.includes(NOT_TEXT)))
      batch.malformed.push({ line, cause: 'a value holds a zero byte' });
    else addRow(batch, cells, line);
  }
  return batch;
}

/** JSON Lines, or a list of records. A first pass gathers the keys, since any record may bring a new one. */
export async function jsonGrid(text: TextSource, head: string): Promise<Grid> {
  const [first, second = ''] = head.replace(REMARK_LINES, '').trimStart().split(/\n\s*/, 2);
  const record = parseLine(first);
  const byLine =
    (first.startsWith('{') && second.startsWith('{') && !/\[\s*$/.test(first)) ||
    (isRecord(record) && !recordList(record));
  const entries = byLine ? () => lineEntries(text) : await documentEntries(text);
  const columns = new Map<string, number>();
  let doubtfulText = false;
  for await (const block of entries()) {
    for (const [, value] of block) {
      for (const [key, cell] of isRecord(value) ? Object.entries(value) : []) {
        if (!columns.has(key)) columns.set(key, columns.size);
        doubtfulText ||= typeof cell === 'string' && /^-?\d{1,3}[.,]\d{3}-?$/.test(cell);
      }
    }
    if (columns.size > LIMITS.columns)
      throw tooLarge(text.bytes.name, `is over the limit of ${LIMITS.columns} columns`);
  }
  return {
    format: 'json',
    storesNumbers: () => !doubtfulText,
    async *read() {
      yield { rows: [[...columns.keys()].map(trimCell)], lines: [0], malformed: [] };
      for await (const block of entries()) yield toBatch(block, columns);
    },
  };
}
