import { toDay } from '@sparewise/domain';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PIECE_BYTES } from './clean-lines';
import { forecastCrew } from './crew';
import { readCleanRows } from './read-clean';
import { readAnyRows } from './read-export';
import { readSeriesFile, toSeries } from './series-file';
import { calendarOf, labelOf } from './timeline';

const folder = mkdtempSync(join(tmpdir(), 'sparewise-series-'));
const crew = forecastCrew(1);
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(content) {
  const path = join(folder, 'demand.csv');
  writeFileSync(path, content);
  return path;
}

/** Each series' values, and the label of the first period to forecast. */
async function read(rows, options = {}, header = 'unique_id,ds,y') {
  const { ids, panel, timeline, remarks } = await readSeriesFile(fileOf([header, ...rows].join('\n')), options, crew);
  return {
    series: ids.map((id, at) => [id, [...panel.values.slice(panel.offsets[at], panel.offsets[at + 1])]]),
    next: [...panel.nextPeriods].map((period) => labelOf(timeline, period)),
    period: calendarOf(timeline).period,
    remarks: remarks.join(' '),
  };
}

test.each([
  ['month', ['2025-11-01', '2025-12-01', '2026-01-01'], '2026-02-01'],
  ['month', ['2025-12-31', '2026-01-31', '2026-02-28'], '2026-03-31'],
  ['month', ['2025-11', '2025-12', '2026-01'], '2026-02-01'],
  ['month', ['202511', '202512', '202601'], '2026-02-01'],
  ['month', ['2025-10-31', '2025-11-28', '2025-12-30'], '2026-01-30'],
  ['week', ['2026-01-04', '2026-01-11', '2026-01-18'], '2026-01-25'],
  ['day', ['2026-02-26', '2026-02-27', '2026-02-28'], '2026-03-01'],
  ['quarter', ['2025-03-31', '2025-06-30', '2025-09-30'], '2025-12-31'],
  ['year', ['2023-01-01', '2024-01-01', '2025-01-01'], '2026-01-01'],
  ['month', ['0', '1', '2'], '3'],
  ['month', ['-20', '-10', '0'], '10'],
  ['month', ['100001', '100002', '100003'], '100004'],
])('the period is a %s for %j, and the next is %s', async (period, stamps, next) => {
  expect(await read(stamps.map((stamp, at) => `a,${stamp},${at}`))).toEqual({
    series: [['a', [0, 1, 2]]],
    next: [next],
    period,
    remarks: '',
  });
});

test('rows may be unsorted, repeated or missing, and series may start and end apart', async () => {
  const { series, next, remarks } = await read(['__proto__,4,1', '007,2,0', '__proto__,1,2', '007,3,5', '007,3,1']);
  expect(series).toEqual([
    ['__proto__', [2, 0, 0, 1]],
    ['007', [0, 6]],
  ]);
  expect(next).toEqual(['5', '4']);
  expect(remarks).toMatch(/taken as zero: 2\..*added to it: 1\..*end before 4.*: 1\./);
});

test('rows in the order of their periods find their series', async () => {
  const rows = ['a,1,0', 'b,1,1', 'c,1,2', 'a,2,3', 'b,2,4', 'c,2,5', 'a,3,6', 'c,3,7', 'b,3,8'];
  expect(Object.fromEntries((await read(rows)).series)).toEqual({ a: [0, 3, 6], b: [1, 4, 8], c: [2, 5, 7] });
});

test('a file that lists only periods with demand gives every series its whole span', async () => {
  expect((await read(['a,1,2', 'a,4,1', 'b,2,3'])).series).toEqual([
    ['a', [2, 0, 0, 1]],
    ['b', [0, 3, 0, 0]],
  ]);
});

test('days add up into months, without the partial month at either end', async () => {
  const rows = ['a,2026-01-20,9', 'a,2026-02-03,1', 'a,2026-02-04,2', 'a,2026-03-30,4', 'a,2026-04-02,1'];
  expect(await read(rows, { period: 'month' })).toMatchObject({
    series: [['a', [3, 4]]],
    next: ['2026-04-01'],
    remarks: expect.stringContaining('in a partial period: 2.'),
  });
});

test('the last day of history cuts off a partial month, or adds empty ones', async () => {
  const rows = ['a,2026-01-01,0', 'a,2026-02-01,5', 'a,2026-03-01,1'];
  expect((await read(rows, { asOf: toDay('2026-03-09') })).series).toEqual([['a', [0, 5]]]);
  expect((await read(rows, { asOf: toDay('2026-04-30') })).series).toEqual([['a', [0, 5, 1, 0]]]);
});

test('a row of totals is left out, with a remark', async () => {
  expect(await read(['a,1,0', 'a,2,3', 'Total,,3'])).toMatchObject({
    series: [['a', [0, 3]]],
    remarks: 'Rows of totals, left out: 1.',
  });
});

test('a file as a German spreadsheet saves it reads the same', async () => {
  const text = '\uFEFFVerbrauch\r\n\r\ny;Unique ID;ds\r\n1,5;Düse;31.01.2026\r\n0;Düse;28.02.2026\r\n';
  const { ids, panel } = await readSeriesFile(fileOf(Buffer.from(text, 'utf16le')), {}, crew);
  expect([ids, [...panel.values]]).toEqual([['Düse'], [1.5, 0]]);
});

test('the fast reader agrees with the general one, across its pieces', async () => {
  const values = ['0', '12', '0.5', '3.0', '0.30000000000000004', '1234.567'];
  const rows = Array.from(
    { length: 70_000 },
    (_, at) => `P ${Math.floor(at / 9)},2025-0${1 + (at % 9)}-01,${values[at % 6]}`,
  );
  const path = fileOf(['unique_id,ds,y', ...rows].join('\r\n'));
  const fast = await toSeries(await readCleanRows(path, crew), '', {}, crew);
  const general = await toSeries(await readAnyRows(path, {}), '', {}, crew);
  expect(fast.ids).toEqual(general.ids);
  expect(Buffer.from(fast.panel.values.buffer).equals(Buffer.from(general.panel.values.buffer))).toBe(true);
});

test('three threads lay out rows in any order as one does, and count alike', async () => {
  const rows = Array.from({ length: 3000 }, (_, at) => `s${(at * 7) % 50},${(at * 13) % 41},${at % 5}`);
  const path = fileOf(['unique_id,ds,y', ...rows].join('\n'));
  const threads = forecastCrew(3);
  const options = { asOf: 35, asOfIsNumber: true };
  const shared = await readSeriesFile(path, options, threads).finally(() => threads.close());
  expect(shared).toEqual(await readSeriesFile(path, options, crew));
  const kept = rows.map((row) => row.split(',').map(Number)).filter(([, period]) => period <= 35);
  expect(shared.panel.values.reduce((a, b) => a + b)).toBe(kept.reduce((total, [, , value]) => total + value, 0));
  expect(shared.remarks).toContain(`Rows left out, in a partial period or after --as-of: ${3000 - kept.length}.`);
});

test('each line is read once, wherever the end of a piece falls in it', async () => {
  const long = `${'x'.repeat(123)},1,0\n`;
  for (let shift = 0; shift <= 16; shift++) {
    const filler = `${long.repeat(PIECE_BYTES / long.length - 1)}${'y'.repeat(123 - shift)},1,0\n`;
    const rows = await readCleanRows(fileOf(`unique_id,ds,y\n${filler}b,1,25\r\na,1,7`), crew);
    const values = rows.blocks().flatMap((block) => [...block.values]);
    expect([rows.ids.slice(2), values.length, values.slice(-3)]).toEqual([['b', 'a'], 8194, [0, 25, 7]]);
  }
});

test.each([
  [['a,2026-01-01,1', 'a,2026-02-01,many'], /demand.csv line 3: y "many" is not a number/],
  [['a,2026-01-01,1', 'a,2026-02-30,1'], /line 3: ds "2026-02-30" is not a date/],
  [['a,1,1', 'a,2,1', 'a,soon,1'], /line 4: ds "soon" is not a period number/],
  [['a,2026-01-01,1', ',2026-02-01,1'], /line 3: unique_id is empty/],
  [['a,1,1', 'a,2,1', 'a,90000,1'], /series a passes the limit of 20000 periods/],
  [[], /has no rows with a value/],
])('a fault is named with its place: %j', async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message);
});

test('a missing column and a period that the rows cannot make are refused', async () => {
  await expect(read(['a,1'], {}, 'unique_id,ds')).rejects.toThrow(/has no column y/);
  const months = ['a,2026-01-01,1', 'a,2026-02-01,1', 'a,2026-03-01,1'];
  await expect(read(months, { period: 'week' })).rejects.toThrow(/cannot be made into weeks/);
});

describe('an export that plan takes demand from', () => {
  const months = ['2025-01-01', '2025-02-01', '2025-03-01'];
  it.each([
    ['a row of units', 'part,date,quantity', [',,pcs', ...[2, 0, 3].map((used, at) => `K-1,${months[at]},${used}`)]],
    ['a column for each month', 'Part,2025-01,2025-02,2025-03', ['K-1,2,0,3']],
    [
      'receipts among the issues',
      'Date,Item,In/Out,Qty',
      ['OUT,2', 'OUT,0', 'OUT,3'].map((cells, at) => `${months[at]},K-1,${cells}`).concat(`${months[1]},K-1,IN,50`),
    ],
    ['labels in German', 'Datum;Art.-Nr.;Verbrauch', [2, 0, 3].map((used, at) => `${months[at]};K-1;${used}`)],
  ])('is read with %s', async (_, header, rows) =>
    expect((await read(rows, {}, header)).series).toEqual([['K-1', [2, 0, 3]]]),
  );
});
