import { seededRandom } from '@sparewise/engine-statistics';
import { MOST_NUMBER_BYTES, TextBuffer, toTexts } from './text-buffer';

function written(value) {
  const text = new TextBuffer();
  text.reserve(MOST_NUMBER_BYTES);
  text.number(value);
  return Buffer.from(text.take()).toString();
}

test('a number is written as JavaScript writes it, rounded to nine decimals', () => {
  const random = seededRandom(1);
  const edges = [0.01, 0.1, 0.9999999996, 10, 100.5, 99999.9999999996, 3.0000000004];
  const values = [...edges, ...Array.from({ length: 3000 }, () => 10 ** (7 * random() - 2))];
  expect(values.map(written)).toEqual(values.map((value) => String(Math.round(value * 1e9) / 1e9)));
});

test('texts of any length are appended and repeated whole', () => {
  const cells = ['', 'a', 'bc', 'déf', 'Öl 12', '軸受-6204', 'last'];
  const [texts, text] = [toTexts(cells), new TextBuffer()];
  cells.forEach((cell, at) => {
    const start = text.length;
    text.reserve(2 * Buffer.byteLength(cell));
    text.append(texts, at);
    text.repeat(start, text.length);
  });
  expect(Buffer.from(text.take()).toString()).toBe(cells.map((cell) => cell + cell).join(''));
});

test('tiny and huge numbers keep twelve digits', () => {
  expect([0, 1 / 300, 1e-9 / 3, 1e6 / 3, 1e15].map(written)).toEqual([
    '0',
    '0.00333333333333',
    '3.33333333333e-10',
    '333333.333333',
    '1000000000000000',
  ]);
});
