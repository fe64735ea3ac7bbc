import { addRow, emptyBatch, type Grid, type GridBatch, trimCell } from '../grid';
import { LIMITS } from '../limits';
import { NOT_TEXT, type TextSource } from '../text';

const SEPARATORS = [',', ';', '\t', '|'];
const QUOTE = '"';
export const NOT_TEXT_CAUSE = "the row holds bytes that are not text in the file's encoding";

/** The file as each separator would split it. Excel's `sep=` line leaves only one. */
export function delimitedGrids(text: TextSource, head: string): Grid[] {
  const declared = /^"?sep=(.)"?\n/i.exec(head)?.[1];
  const present = SEPARATORS.filter((separator) => head.includes(separator));
  return (declared ? [declared] : present.length > 0 ? present : [',']).map((separator) => ({
    format: 'csv',
    separator,
    async *read() {
      const splitter = new RowSplitter(separator);
      for await (const block of text.blocks()) yield splitter.split(block);
      yield splitter.split('', true);
    },
  }));
}

/** Finds one character again and again, without searching any stretch of the text twice. */
function finder(text: string, character: string): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found < from) {
      found = text.indexOf(character, from);
      if (found < 0) found = text.length;
    }
    return found;
  };
}

/**
 * Splits RFC 4180 text. A quote inside an unquoted cell (12" pipe) is text, and a quote that is never closed costs
 * only its own line.
 */
export class RowSplitter {
  private line = 1;
  /** A row whose quoted cell runs on into the next block. */
  private rest = '';

  constructor(private readonly separator: string) {}

  /** `block` is whole lines. */
  split(block: string, last = false): GridBatch {
    const text = this.rest + block;
    const batch = emptyBatch();
    const nextSeparator = finder(text, this.separator);
    const nextQuote = finder(text, QUOTE);
    const nextDamage = finder(text, NOT_TEXT);
    let at = 0;
    while (at < text.length) {
      let end = text.indexOf('\n', at);
      let cells: string[] | undefined = [];
      const line = this.line;
      if (nextQuote(at) > end) {
        for (let from = at; from <= end;) {
          const to = Math.min(nextSeparator(from), end);
          cells.push(trimCell(text.slice(from, to)));
          from = to + 1;
        }
      } else {
        const rowEnd = this.splitQuoted(text, at, cells, nextSeparator);
        if (rowEnd === 'open' && !last && text.length - at <= LIMITS.rowCharacters) break;
        if (typeof rowEnd !== 'number') cells = undefined;
        else for (; end < rowEnd; this.line++) end = text.indexOf('\n', end + 1);
      }
      if (!cells) batch.malformed.push({ line, cause: 'a quote is opened and not closed' });
      else if (nextDamage(at) < end) batch.malformed.push({ line, cause: NOT_TEXT_CAUSE });
      else addRow(batch, cells, line);
      this.line++;
      at = end + 1;
    }
    this.rest = text.slice(at);
    return batch;
  }

  /** Fills `cells` and says where the row ends. */
  private splitQuoted(
    text: string,
    start: number,
    cells: string[],
    nextSeparator: (from: number) => number,
  ): number | 'open' | 'malformed' {
    const firstLineEnd = text.indexOf('\n', start);
    let lineEnd = firstLineEnd;
    for (let from = start; ;) {
      let open = skipSpaces(text, from);
      // Exports write ="007" to keep a spreadsheet from dropping the zeros.
      if (text[open] === '=' && text[open + 1] === QUOTE) open++;
      let to = -1;
      if (text[open] === QUOTE) {
        const close = closingQuote(text, open);
        if (close < 0) return 'open';
        const after = skipSpaces(text, close + 1);
        if (text[after] === this.separator || text[after] === '\n') {
          cells.push(unquote(text.slice(open + 1, close)));
          to = after;
          if (to > lineEnd) lineEnd = text.indexOf('\n', to);
        } else if (close > lineEnd || text.slice(open, close).includes(this.separator)) {
          return 'malformed';
        }
      }
      if (to < 0) {
        // After a quoted line break the row may yet prove malformed, so the shared search must not run ahead.
        const separator = lineEnd === firstLineEnd ? nextSeparator(from) : text.indexOf(this.separator, from);
        to = separator < 0 ? lineEnd : Math.min(separator, lineEnd);
        cells.push(trimCell(text.slice(from, to)));
      }
      if (to === lineEnd) return to;
      from = to + 1;
    }
  }
}

function skipSpaces(text: string, from: number): number {
  let at = from;
  while (text[at] === ' ') at++;
  return at;
}

function closingQuote(text: string, open: number): number {
  let close = text.indexOf(QUOTE, open + 1);
  while (close >= 0 && text[close + 1] === QUOTE) close = text.indexOf(QUOTE, close + 2);
  return close;
}

function unquote(inner: string): string {
  return trimCell(inner.includes(QUOTE) ? inner.replaceAll('""', QUOTE).replace(/^="([^"]*)"$/, '$1') : inner);
}
