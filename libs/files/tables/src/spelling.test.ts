import { toIsoDate } from '@sparewise/domain';
import fc from 'fast-check';
import { dateColumn } from './date-column';
import { parseDate } from './dates';
import { fileOf, workbook } from './files.fixture';
import { numberColumn } from './number-column';
import { parseNumber } from './numbers';
import { openTable } from './table';

async function column(
  make: typeof dateColumn | typeof numberColumn,
  content: string[] | Buffer,
  options = {},
  separator = ';',
) {
  const text = Array.isArray(content)
    ? ['value', ...content].map((cell) => `${cell}${separator}x\n`).join('')
    : content;
  const table = await openTable(fileOf(text), { labels: ['value', 'x'] });
  const reader = make(table, 0, options);
  const values: number[] = [];
  for await (const batch of table.batches()) values.push(...(await reader.values(batch)));
  return { values, remarks: table.remarks };
}

const numbers = async (cells: string[] | Buffer, options = {}) => (await column(numberColumn, cells, options)).values;
const dates = async (cells: string[], options = {}) => (await column(dateColumn, cells, options)).values.map(toIsoDate);
const manyBlocksOf = (cell: string) => new Array<string>(30_000).fill(cell);

describe('numbers', () => {
  it.each([
    ['1,234.5', 'point', 1234.5],
    ['12,34,567.5', 'point', 1234567.5],
    ["1'234.5", 'point', 1234.5],
    ['1.000,00-', 'comma', -1000],
    ['1\u202f234,5 €', 'comma', 1234.5],
    ['($1,200.00)', 'point', -1200],
    ['R$ 3,20', 'comma', 3.2],
    ['−4', 'point', -4],
    ['+.5', 'point', 0.5],
    ['1,5E+03', 'comma', 1500],
    ['97.5%', 'point', 0.975],
    ['１２', 'point', 12],
    ['-0', 'point', 0],
  ] as const)('reads %s', (text, mark, value) => expect(parseNumber(text, mark)).toBe(value));

  it.each(['', '-', '.', '1,23', '0,123', '1.2.3', '-1-', '(1', '0x10', '1e999', 'Infinity', '5 BOX', '1 2', '5²'])(
    'finds no number in "%s"',
    (text) => expect(parseNumber(text, 'point')).toBeNaN(),
  );

  it('rounds as the language does', () => {
    const text = fc
      .tuple(fc.integer(), fc.nat(), fc.nat(3))
      .map(([whole, part, zeros]) => `${whole}.${'0'.repeat(zeros)}${part}`);
    fc.assert(
      fc.property(text, (digits) => parseNumber(digits, 'point') === Number(digits)),
      { seed: 4, numRuns: 2000 },
    );
  });

  it('lets the last row settle the first', async () => {
    expect((await numbers(['1.234', ...manyBlocksOf('7'), '2,5']))[0]).toBe(1234);
    expect((await numbers(['1.234', ...manyBlocksOf('7'), '2.5']))[0]).toBe(1.234);
  });

  it('names the setting where nothing settles it', async () => {
    await expect(numbers(['7', '1.234'])).rejects.toThrow(/line 3: "1.234" is ambiguous.*import.decimal_mark/);
    expect(await numbers(['1.234'], { decimal_mark: 'comma' })).toEqual([1234]);
  });

  it('says so when it takes the point of a comma-separated file as decimal', async () => {
    expect(await column(numberColumn, ['1.234'], {}, ',')).toEqual({
      values: [1.234],
      remarks: [expect.stringContaining('decimal point')],
    });
  });

  it('refuses a late row that contradicts the others', async () => {
    await expect(numbers([...manyBlocksOf('1.5'), '2,5'])).rejects.toThrow(
      'line 30002: value "2,5" is not a number with a decimal point',
    );
  });

  it('lets the column overrule a setting, unless that is binding', async () => {
    expect(await numbers(['1.909', '6.75'], { decimal_mark: 'comma' })).toEqual([1.909, 6.75]);
    await expect(numbers(['1.909', '6.75'], { decimal_mark: 'comma', binding: true })).rejects.toThrow('line 3');
  });

  it('never doubts a number that a workbook stores', async () => {
    expect(await numbers(workbook({ a: [['value', 'x'], [1.234]] }), { decimal_mark: 'comma' })).toEqual([1.234]);
  });
});

describe('dates', () => {
  it.each(
    '2026-03-09|2026/3/9|2026.03.09|20260309|09.03.2026|9. 3. 2026|9/3/26|09-Mar-26|9MAR2026|March 9th, 2026|Mon, 9 Mar 2026|9. März 2026|9 de marzo de 2026|2026年3月9日|46090|2026-W11|KW 11/2026|2026-03-09T23:30:00-05:00|9/3/2026 11:30 PM|2026-03-09 00:00:00.000 UTC'.split(
      '|',
    ),
  )('reads %s', (text) => expect(toIsoDate(parseDate(text, 'dmy'))).toBe('2026-03-09'));

  it.each(['2026-03', '03/2026', 'Mar-26', 'mrz 2026', '202603', '2026M03'])('reads the month %s', (text) =>
    expect(toIsoDate(parseDate(text, 'dmy'))).toBe('2026-03-01'),
  );

  it.each([
    '2026-02-29',
    '2026-13-01',
    '31.04.2026',
    '00000000',
    '9999-12-31',
    '2025-W53',
    '2026',
    '12',
    'soon',
    'jui 2026',
  ])('finds no date in %s', (text) => expect(parseDate(text, 'dmy')).toBeNaN());

  it('lets the last row settle the order, though the first blocks read the same both ways', async () => {
    expect(
      (await dates([...manyBlocksOf('01/01/2026'), '01/02/2026', ...manyBlocksOf('01/01/2026'), '01/13/2026']))[30_000],
    ).toBe('2026-01-02');
  });

  it('names the setting where nothing settles it', async () => {
    await expect(dates(['01/02/2026', '01/03/2026'])).rejects.toThrow(/2026-02-01 or 2026-01-02.*import.date_order/);
    await expect(dates(['24-01-15', '24-02-16'])).rejects.toThrow(/dmy or ymd/);
    await expect(dates(['24/01/05', '24/02/28', '24/03/16'])).rejects.toThrow(/ambiguous/);
    expect(await dates(['01/02/2026'], { date_order: 'mdy' })).toEqual(['2026-01-02']);
    expect(await dates(['24/01/15'], { date_order: 'ymd' })).toEqual(['2024-01-15']);
  });

  it('says so when it follows custom', async () => {
    expect((await column(dateColumn, ['01.02.2026'])).remarks).toEqual([expect.stringContaining('read as 2026-02-01')]);
    expect(await dates(['15/01/24', '20/02/24'])).toEqual(['2024-01-15', '2024-02-20']);
  });

  it.each([
    ['day first', (month, year) => `01/${month}/${year}`],
    ['month first', (month, year) => `${month}/1/${year}`],
  ])('takes the first days of more than twelve months for months, with the %s', async (_, spell) => {
    const months = Array.from({ length: 13 }, (_, at) => spell((at % 12) + 1, 2024 + Math.floor(at / 12)));
    expect((await dates(months)).slice(-2)).toEqual(['2024-12-01', '2025-01-01']);
    expect((await column(dateColumn, months)).remarks).toEqual([expect.stringContaining('read as 2024-02-01')]);
    await expect(dates(months.slice(0, 12))).rejects.toThrow(/ambiguous/);
  });

  it('refuses a row in the other order', async () => {
    await expect(dates(['13/01/2026', '14/01/2026', '01/15/2026'])).rejects.toThrow(
      'line 4: value "01/15/2026" is not a date with the day first',
    );
  });
});
