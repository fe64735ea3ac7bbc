import { type Content, Html, markup } from './html';
import { STYLES } from './styles';

export interface Section {
  /** The anchor, and the short name that the navigation shows. */
  id: string;
  name: string;
  title: string;
  /** What the section finds, in a sentence or two. */
  lead?: Content;
  body: Content;
  /** Caveats, in small print. */
  notes?: string[];
}

export interface Page {
  title: string;
  subtitle: string;
  /** Shown above the first section. */
  opening?: Content;
  /** An undefined section is left out. */
  sections: (Section | undefined)[];
  footer?: string;
}

/** One self-contained page. Its content policy forbids scripts and every request. */
export function renderPage({ title, subtitle, opening, sections, footer }: Page): string {
  const shown = sections.filter((section) => section !== undefined);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · Sparewise</title>
<style>${new Html(STYLES)}</style>
</head>
<body>
<header><div><p class="brand">Sparewise</p><h1>${title}</h1><p>${subtitle}</p>
<nav>${shown.map(({ id, name }) => markup`<a href="#${id}">${name}</a>`)}</nav></div></header>
<main>${opening}${shown.map(renderSection)}</main>
<footer>${footer}</footer>
</body>
</html>
`.markup;
}

function renderSection({ id, title, lead, body, notes = [] }: Section): Html {
  return markup`
<section id="${id}"><h2>${title}</h2>${lead && markup`<p class="lead">${lead}</p>`}
${body}${notes.length > 0 && markup`<ul class="notes">${notes.map((note) => markup`<li>${note}</li>`)}</ul>`}</section>`;
}

export interface Tile {
  label: string;
  value: string;
  detail?: string;
  tone?: 'good' | 'bad';
}

/** A row of headline figures. */
export function tiles(items: Tile[]): Html {
  const tile = ({ label, value, detail, tone }: Tile): Html =>
    markup`<div><dt>${label}</dt><dd class="value ${tone}">${value}</dd><dd>${detail}</dd></div>`;
  return markup`<dl class="tiles">${items.map(tile)}</dl>`;
}

/** Side by side where there is room. */
export function columns(...items: Content[]): Html {
  return markup`<div class="columns">${items.map((item) => item && markup`<div>${item}</div>`)}</div>`;
}

export interface Column<Row> {
  title: string;
  cell: (row: Row) => Content;
  /** Aligned left, where numbers are aligned right. */
  text?: boolean;
}

export interface TableOptions<Row> {
  title?: string;
  /** Picks the rows to set in bold. */
  strong?: (row: Row) => boolean;
}

/** Nothing for no rows. A column given as `false` or `undefined` is left out. */
export function table<Row>(
  rows: readonly Row[],
  wanted: (Column<Row> | false | undefined)[],
  { title, strong }: TableOptions<Row> = {},
): Content {
  if (rows.length === 0) return undefined;
  const shown = wanted.filter((column) => !!column);
  const kind = ({ text }: Column<Row>): string => (text ? 'text' : 'number');
  const heads = shown.map((column) => markup`<th scope="col" class="${kind(column)}">${column.title}</th>`);
  const line = (row: Row): Html => {
    const cells = shown.map((column) => markup`<td class="${kind(column)}">${column.cell(row)}</td>`);
    return markup`<tr${strong?.(row) && markup` class="strong"`}>${cells}</tr>\n`;
  };
  return markup`${title && markup`<h3>${title}</h3>`}
<div class="scroll"><table><thead><tr>${heads}</tr></thead><tbody>${rows.map(line)}</tbody></table></div>`;
}

/** A value with a line of small print under it. */
export function withDetail(value: Content, detail: string | undefined | false): Html {
  return markup`${value}${detail && markup`<small>${detail}</small>`}`;
}
