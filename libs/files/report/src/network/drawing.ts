import type { LaneLoad, NetworkSummary, NodeKind } from '@sparewise/domain';
import { type Colour, figure, pixel } from '../charts/figure';
import { decimal, shorten, whole } from '../format';
import { type Html, markup } from '../html';

const WIDTH = 960;
const BOX = { width: 124, height: 34, pitch: 44 };
const HEADING = 30;

/** Good units go to the right along the top, and failed ones come back to the left below. */
const COLUMNS: { title: string; kinds: NodeKind[]; x: number; band: 'top' | 'bottom' }[] = [
  { title: 'Suppliers', kinds: ['supplier'], x: 0, band: 'top' },
  { title: 'Central warehouses', kinds: ['central'], x: 250, band: 'top' },
  { title: 'Local warehouses', kinds: ['local'], x: 500, band: 'top' },
  { title: 'Bases', kinds: ['base'], x: 750, band: 'top' },
  { title: 'Repair centres', kinds: ['in-house', 'contract'], x: 250, band: 'bottom' },
  { title: 'Inspection', kinds: ['inspection'], x: 750, band: 'bottom' },
];

const FLOW_COLOURS: Record<NodeKind, Colour> = {
  supplier: 'blue',
  central: 'teal',
  local: 'teal',
  base: 'red',
  inspection: 'red',
  'in-house': 'amber',
  contract: 'amber',
};

interface Box {
  node: string;
  kind: NodeKind;
  x: number;
  /** Of its middle. */
  y: number;
}

function layOut({ nodes }: NetworkSummary): { boxes: Map<string, Box>; headings: Html[]; height: number } {
  const members = COLUMNS.map(({ kinds }) => nodes.filter(({ kind }) => kinds.includes(kind)));
  const heightOf = (band: string): number =>
    BOX.pitch * Math.max(0, ...members.map((some, at) => (COLUMNS[at].band === band ? some.length : 0)));
  const [top, bottom] = [heightOf('top'), heightOf('bottom')];
  const boxes = new Map<string, Box>();
  const headings = COLUMNS.flatMap(({ title, x, band }, column) => {
    const [from, room] = band === 'top' ? [HEADING, top] : [HEADING + top + 24, bottom];
    members[column].forEach(({ node, kind }, at, all) =>
      boxes.set(node, { node, kind, x, y: pixel(from + (room * (at + 0.5)) / all.length) }),
    );
    const y = band === 'top' ? 14 : from + room + 16;
    return members[column].length > 0
      ? [markup`<text class="axis" x="${x + BOX.width / 2}" y="${y}" text-anchor="middle">${title}</text>`]
      : [];
  });
  return { boxes, headings, height: HEADING + top + (bottom > 0 ? bottom + 50 : 0) };
}

/** Lanes within a column bow out: to the right from bases, to the left to and from repair centres. */
function pathOf(from: Box, to: Box): string {
  const curve = (x1: number, c1: number, c2: number, x2: number, drop = 0): string =>
    `M${x1} ${from.y + drop}C${pixel(c1)} ${from.y + drop} ${pixel(c2)} ${to.y + drop} ${x2} ${to.y + drop}`;
  if (from.x === to.x) {
    const bow = Math.min(110, 25 + Math.abs(from.y - to.y) / 6);
    const [edge, out] = from.kind === 'base' ? [from.x + BOX.width, bow] : [from.x, -bow];
    return curve(edge, edge + out, edge + out, edge, from.kind === 'base' ? 0 : from.kind === 'central' ? -9 : 9);
  }
  const [start, end] = from.x < to.x ? [from.x + BOX.width, to.x] : [from.x, to.x + BOX.width];
  return curve(start, (start + end) / 2, (start + end) / 2, end, from.x < to.x && from.kind === 'in-house' ? -9 : 0);
}

function drawLane({ from, to, units }: LaneLoad, boxes: Map<string, Box>, most: number): Html | undefined {
  const [start, end] = [boxes.get(from), boxes.get(to)];
  if (!start || !end) return undefined;
  const colour = end.kind === 'in-house' && start.kind === 'central' ? 'violet' : FLOW_COLOURS[start.kind];
  const width = pixel(Math.max(0.8, (16 * units) / most));
  return markup`<path class="${colour}" d="${pathOf(start, end)}" fill="none" stroke="currentColor" stroke-opacity=".6" stroke-width="${width}"><title>${from} to ${to}: ${decimal(units)} units</title></path>`;
}

function drawBox({ node, kind, x, y }: Box, units: number): Html {
  const middle = x + BOX.width / 2;
  const detail = units > 0 ? `${units < 100 ? decimal(units) : whole(units)} units` : 'not used';
  return markup`<g><title>${node}</title><rect x="${x}" y="${y - BOX.height / 2}" width="${BOX.width}" height="${BOX.height}" rx="6" color="#f4f6f8" stroke="#97a4af"${kind === 'contract' && markup` stroke-dasharray="4 3"`}/>
<text x="${middle}" y="${y - 2}" text-anchor="middle">${shorten(node, 17)}</text><text class="axis" x="${middle}" y="${y + 12}" text-anchor="middle">${detail}</text></g>`;
}

/** The network, each lane as wide as its flow over the horizon. */
export function drawNetwork(summary: NetworkSummary): Html {
  const { boxes, headings, height } = layOut(summary);
  const lanes = summary.lanes.toSorted((a, b) => b.units - a.units);
  const total = (end: 'from' | 'to', node: string): number =>
    lanes.reduce((sum, lane) => sum + (lane[end] === node ? lane.units : 0), 0);
  const legend = [
    { label: 'Bought', colour: 'blue' },
    { label: 'From stock', colour: 'teal' },
    { label: 'Failed', colour: 'red' },
    { label: 'Repaired', colour: 'amber' },
    { label: 'Components for repairs', colour: 'violet' },
  ] as const;
  return figure({ title: 'Units on each lane over the horizon', width: WIDTH, legend: [...legend] }, height, [
    headings,
    lanes.map((lane) => drawLane(lane, boxes, lanes[0].units)),
    [...boxes.values()].map((box) =>
      drawBox(box, total(box.kind === 'base' || box.kind === 'inspection' ? 'to' : 'from', box.node)),
    ),
  ]);
}
