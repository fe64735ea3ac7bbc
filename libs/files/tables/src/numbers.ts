import type { DecimalMark } from '@sparewise/domain';

const CURRENCY =
  '(?:[A-Z]{0,2}\\p{Sc}|EUR|USD|GBP|CHF|JPY|CNY|INR|BRL|MXN|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|TRY|ZAR|kr\\.?|zł)';
const AROUND = new RegExp(
  `^'?([-+(]?) ?(?:${CURRENCY} ?)?([-+(]?) ?([\\d.,](?:[\\d.,' ]*[\\d.,])?)([eE][-+]?\\d{1,3})?([-)]?) ?(%|${CURRENCY})?([-)]?)$`,
  'u',
);

/** Groups of three, or India's groups of two before the last three. */
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};
const PLAIN: Record<DecimalMark, RegExp> = { point: /^-?\d{1,15}\.\d+$/, comma: /^-?\d{1,15},\d+$/ };
const SIGNS = new Map([
  ['', 1],
  ['+', 1],
  ['-', -1],
  ['()', -1],
]);

/** The value of a short run of digits, or NaN. Most quantities are no more than that. */
export function wholeNumber(text: string, from = 0, to = text.length): number {
  if (to === from || to - from > 15) return NaN;
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** Reads 1,234.50, 1 234,5, 1'234, 12-, (12), $ 5, 95% and 1e3. NaN for anything else. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const whole = text[0] === '-' ? 0 - wholeNumber(text, 1) : wholeNumber(text);
  if (!Number.isNaN(whole) || text.length > 60) return whole;
  if (PLAIN[mark].test(text)) return Number(mark === 'point' ? text : text.replace(',', '.')) + 0;
  const parts = AROUND.exec(text.replace(/\s+/g, ' ').replace(/[−–]/g, '-').replaceAll('’', "'"));
  if (!parts) return NaN;
  const [, lead, innerLead, body, exponent = 'e0', innerTrail, suffix, trail] = parts;
  const digits = DIGITS[mark].exec(body);
  if (!digits || !/\d/.test(body)) return NaN;
  const power = Number(exponent.slice(1)) - (suffix === '%' ? 2 : 0);
  const size = Number(`0${digits[1].replace(/\D/g, '')}.${digits[2] ?? ''}e${power}`);
  return Number.isFinite(size) ? size * (SIGNS.get(lead + innerLead + innerTrail + trail) ?? NaN) + 0 : NaN;
}
