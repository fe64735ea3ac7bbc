import { type Content, type Html, markup } from '../html';

export type Colour = 'teal' | 'grey' | 'amber' | 'red' | 'blue' | 'violet';

/** `marker` explains the upright tick on a bar. */
export type Legend = { label: string; colour: Colour | 'marker' }[];

export interface Figure {
  title: string;
  /** In pixels at natural size: about 960 for a whole row, 470 for a half and 300 for a third. */
  width: number;
  legend?: Legend;
}

export function figure({ title, width, legend }: Figure, height: number, drawing: Content): Html {
  const keys = legend?.map(({ label, colour }) => markup`<span><i class="${colour}"></i>${label}</span>`);
  return markup`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">${drawing}</svg>
${keys && markup`<p class="legend">${keys}</p>`}</figure>`;
}

/** A coordinate, to a tenth of a pixel. */
export const pixel = (value: number): number => Math.round(value * 10) / 10;
