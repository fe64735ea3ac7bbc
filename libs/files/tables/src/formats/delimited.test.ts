import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { csvLine, guardFormula, spreadsheetLine, unguardFormula } from '../csv-writer';
import { RowSplitter } from './delimited';

function split(blocks: string[]) {
  const splitter = new RowSplitter(',');
  const batches = [...blocks.map((block) => splitter.split(block)), splitter.split('', true)];
  return {
    rows: batches.flatMap((batch) => batch.rows),
    lines: batches.flatMap((batch) => batch.lines),
    malformed: batches.flatMap((batch) => batch.malformed.map(({ line }) => line)),
  };
}

const byLine = (text: string) => text.split(/(?<=\n)/);
const textOf = (characters: string) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 });

it('splits well-formed CSV as csv-parse does, wherever the blocks end', () => {
  const rows = fc.array(fc.array(textOf('ab1é ,;"\n'), { minLength: 1, maxLength: 5 }), { minLength: 1 });
  fc.assert(
    fc.property(rows, (cells) => {
      const text = cells.map(csvLine).join('');
      const expected = (parse(text, { relax_column_count: true }) as string[][])
        .map((row) => row.map((cell) => cell.trim()))
        .filter((row) => row.some(Boolean));
      expect(split([text]).rows).toEqual(expected);
      expect(split(byLine(text))).toEqual(split([text]));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('splits malformed text alike, wherever the blocks end', () => {
  fc.assert(
    fc.property(fc.array(textOf('a ,,"=')), (lines) => {
      const text = `${lines.join('\n')}\n`;
      expect(split(byLine(text))).toEqual(split([text]));
    }),
    { seed: 2, numRuns: 1000 },
  );
});

it('numbers each row by the line on which it starts', () => {
  expect(split(['a,"two\nlines"\n\nb,c\n']).lines).toEqual([1, 4]);
});

it('takes a quote inside a cell for text, and unwraps ="007"', () => {
  expect(split(['12" pipe,"Big" valve, "a,b" ,="007","=""008"""\n']).rows).toEqual([
    ['12" pipe', '"Big" valve', 'a,b', '007', '008'],
  ]);
});

it('loses only its own line to a quote that is never closed', () => {
  expect(split(['a,"open\nb,1\nc,"fine"\nd,"open\n'])).toEqual({
    rows: [
      ['b', '1'],
      ['c', 'fine'],
    ],
    lines: [2, 3],
    malformed: [1, 4],
  });
});

it('guards text that looks like a formula, but not numbers, and gives it back whole', () => {
  expect(spreadsheetLine(['=1+1', '@a', '-x', -2, undefined, true])).toBe("'=1+1,'@a,'-x,-2,,true\n");
  fc.assert(
    fc.property(textOf("'=+-@a"), (text) => unguardFormula(guardFormula(text)) === text),
    { seed: 3 },
  );
});
