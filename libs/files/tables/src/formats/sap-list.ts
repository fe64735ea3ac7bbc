import { addRow, emptyBatch, type Grid, trimCell } from '../grid';
import { NOT_TEXT, type TextSource } from '../text';
import { NOT_TEXT_CAUSE } from './delimited';

const RULE = /^[-|+ ]*$/;

export function isSapList(head: string): boolean {
  return /^ {0,9}\|?-{5}[-|+ ]*$/m.test(head) && /^ {0,9}\|.*\| *$/m.test(head);
}

/** SAP's "unconverted" list: cells padded between bars, with rules and page titles in between. */
export function sapListGrid(text: TextSource): Grid {
  return {
    format: 'sap-list',
    async *read() {
      let line = 0;
      let frame: number[] = [];
      for await (const block of text.blocks()) {
        const batch = emptyBatch();
        for (const row of block.slice(0, -1).split('\n').map(trimCell)) {
          line++;
          // Page titles stand outside the frame. A row that has lost its first bar still has the others.
          if (RULE.test(row) || (!row.startsWith('|') && !row.endsWith('|'))) continue;
          if (row.includes(NOT_TEXT) || !row.startsWith('|') || !row.endsWith('|')) {
            batch.malformed.push({ line, cause: row.includes(NOT_TEXT) ? NOT_TEXT_CAUSE : 'the row is cut short' });
            continue;
          }
          // A description may hold a bar of its own, so a row that fits the frame above is cut by position.
          const fits = frame.length > 2 && frame.at(-1) === row.length - 1 && frame.every((at) => row[at] === '|');
          if (!fits) frame = [...row.matchAll(/\|/g)].map(({ index }) => index);
          const bars = frame;
          addRow(
            batch,
            bars.slice(1).map((bar, at) => trimCell(row.slice(bars[at] + 1, bar))),
            line,
          );
        }
        yield batch;
      }
    },
  };
}
