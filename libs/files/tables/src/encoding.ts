import { InputError } from '@sparewise/domain';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';

const MARKS: [string, string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['efbbbf', 'utf-8'],
];

/** The Unicode form that a byte-order mark declares, or that the zero bytes of UTF-16 give away. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const length = Math.min(head.length, 2000);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) <= length / 4 || Math.min(...zeros) > length / 40) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export function checkEncoding(name: string, encoding: string): void {
  if (iconv.encodingExists(encoding) && !/^(hex|base64)$/i.test(encoding)) return;
  throw new InputError(`${name}: unknown encoding "${encoding}" (examples: windows-1252, windows-1251, shift_jis)`);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** True also for UTF-8 with a few damaged bytes, which no code page would mend. */
export function isMostlyUtf8(block: Buffer): boolean {
  if (isUtf8(block)) return true;
  const text = block.toString();
  return count(text, /[\u0080-\ufffc]/g) > 2 * count(text, /\ufffd/g);
}

/** Code pages for Latin script, the commonest first, with the characters that their languages use. */
const LATIN_PAGES: [string, RegExp][] = [
  ['windows-1252', /[À-ÏÑ-ÖØ-Üß-ïñ-öø-üœ€£°µ±²³½¼¾ºª®™×–—’“”\u00a0]/g],
  ['windows-1250', /[ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţ°]/gi],
  ['macintosh', /[ÄÖÜÉØÅßàáâãäåçèéêíñóôõöøúü°]/g],
  ['cp850', /[ÄÖÜÉØÅßàáâãäåçèéêíñóôõöøúü°]/g],
];

/** A capital after a small letter, or a sign between two letters, is what a wrong code page makes of a word. */
const BROKEN_WORD = /\p{Ll}[À-ÖØ-Þ]|\p{L}[³²¾¼½±®™£€“”–](?=\p{Ll})/gu;

const OTHER_SCRIPTS = /^(Shift_JIS|EUC-JP|EUC-KR|GB18030|Big5|KOI8-R|windows-125[1356]|ISO-8859-[5-8])$/;
/** How far the likeliest must be ahead of the next, on chardet's scale of 100. */
const LEAST_LEAD = 15;
/** On a word or two, the statistics are confident and wrong. */
const LEAST_BYTES = 60;
/** What KOI8-R makes of Korean and Chinese. */
const BOX_DRAWING = /[\u2500-\u259f]/g;

/** The likeliest code page of text that is not Unicode. Undefined where there is too little to go by. */
export function guessCodePage(block: Buffer): string | undefined {
  const bytes = block.toString('latin1');
  const inRuns = (bytes.match(/[\x80-\xff]{4,}|(?:[\x81-\x83][@-~\x80-\xff]){3,}/g) ?? []).join('').length;
  if (inRuns * 2 > count(bytes, /[\x80-\xff]/g)) {
    const words = Buffer.from((bytes.match(/[\x80-\xff][@-~\x80-\xff]*/g) ?? []).join(' '), 'latin1');
    const [best, next] = analyse(words).filter(({ name }) => OTHER_SCRIPTS.test(name));
    if (!best || inRuns < LEAST_BYTES || best.confidence - (next?.confidence ?? 0) < LEAST_LEAD) return undefined;
    return count(iconv.decode(words, best.name), BOX_DRAWING) > inRuns / 10 ? undefined : best.name.toLowerCase();
  }
  const scores = LATIN_PAGES.map(([page, usual]) => {
    const text = iconv.decode(block, page);
    return count(text, usual) - count(text, BROKEN_WORD);
  });
  return LATIN_PAGES[scores.indexOf(Math.max(...scores))][0];
}
