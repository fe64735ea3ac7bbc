import { shorten } from '../format';
import { type Html, markup } from '../html';
import { type Colour, type Figure, figure, pixel } from './figure';

export interface Bar {
  /** Stacked from left to right. */
  segments: { value: number; colour: Colour }[];
  /** Printed at the end of the bar. */
  text: string;
  /** A value to mark with a tick, such as a target. */
  marker?: number;
}

export interface BarChart extends Figure {
  rows: { label: string; bars: Bar[] }[];
  /** The value of a bar of full length. Defaults to the longest. */
  full?: number;
}

const CHARACTER_WIDTH = 7.6;
/** The most of the width that labels may take. */
const LABEL_SHARE = 0.3;
const BAR_HEIGHT = 20;
const BAR_PITCH = 23;
const ROW_GAP = 10;

/** A bar of one colour. */
export function bar(value: number, colour: Colour, text: string, marker?: number): Bar {
  return { segments: [{ value, colour }], text, marker };
}

const lengthOf = ({ segments }: Bar): number => segments.reduce((total, { value }) => total + value, 0);
const widthOf = (texts: string[]): number => Math.max(0, ...texts.map((text) => text.length)) * CHARACTER_WIDTH + 18;

/** Horizontal bars from zero, one or more to a row. */
export function barChart(chart: BarChart): Html {
  const bars = chart.rows.flatMap((row) => row.bars);
  const longest = Math.floor((chart.width * LABEL_SHARE) / CHARACTER_WIDTH);
  const left = pixel(widthOf(chart.rows.map(({ label }) => shorten(label, longest))));
  const room = chart.width - left - widthOf(bars.map(({ text }) => text));
  const full = chart.full ?? Math.max(0, ...bars.map((each) => Math.max(lengthOf(each), each.marker ?? 0)));
  const x = (value: number): number => pixel(left + (full > 0 ? (room * Math.max(value, 0)) / full : 0));
  let top = 4;
  const rows = chart.rows.map(({ label, bars: inRow }) => {
    const middle = top + (inRow.length * BAR_PITCH) / 2 + 3;
    const drawn = inRow.map((each, at) => drawBar(each, x, top + at * BAR_PITCH));
    top += inRow.length * BAR_PITCH + ROW_GAP;
    return markup`<text x="0" y="${middle}"><title>${label}</title>${shorten(label, longest)}</text>${drawn}`;
  });
  const height = top - ROW_GAP + 2;
  return figure(chart, height, [markup`<line class="grid" x1="${left}" x2="${left}" y2="${height}"/>`, rows]);
}

function drawBar({ segments, text, marker }: Bar, x: (value: number) => number, top: number): Html {
  let end = 0;
  const boxes = segments.map(({ value, colour }) => {
    const from = x(end);
    end += value;
    return markup`<rect class="${colour}" x="${from}" y="${top}" width="${pixel(x(end) - from)}" height="${BAR_HEIGHT}"/>`;
  });
  const tick =
    marker !== undefined &&
    markup`<line class="marker" x1="${x(marker)}" x2="${x(marker)}" y1="${top - 3}" y2="${top + BAR_HEIGHT + 3}"/>`;
  // Beyond a tick that the bar falls short of, the text would read as the tick's.
  if (marker !== undefined && marker > end && x(end) - x(0) > widthOf([text])) {
    return markup`${boxes}${tick}<text class="inside" x="${pixel(x(end) - 7)}" y="${top + 15}">${text}</text>`;
  }
  return markup`${boxes}${tick}<text x="${pixel(x(Math.max(end, marker ?? 0)) + 7)}" y="${top + 15}">${text}</text>`;
}
