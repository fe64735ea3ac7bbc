import type { CataloguePerformance, CurvePoint, ReviewSummary } from '@sparewise/domain';
import type { Colour } from '../charts/figure';
import { lineChart, type Mark } from '../charts/line-chart';
import { compact, money, percent, plainPercent } from '../format';
import type { Content } from '../html';
import { type Section, table } from '../page';
import { describeLikeForLike } from './wording';

const MOST_POINTS = 9;

export function curveSection(summary: ReviewSummary): Section | undefined {
  const { findings, evaluation, currency } = summary;
  const curve = findings.curve?.toSorted((a, b) => a.lineFill - b.lineFill) ?? [];
  if (curve.length < 2) return undefined;
  const { before, after, basis, verdict } = evaluation;
  const marks = [mark('This plan', after, 'teal')];
  if (before && verdict !== 'unchanged') marks.push(mark('Today', before, 'amber'));
  return {
    id: 'curve',
    name: 'Curve',
    title: 'What service costs',
    lead: [
      'The cheapest plan found for each line fill. To adopt one, set its line fill as the service level. ',
      describeLikeForLike(summary),
    ],
    body: [
      lineChart({
        title: 'Cost against service',
        width: 960,
        height: 340,
        x: { title: 'Withdrawals filled from stock', format: plainPercent },
        y: { title: `Yearly cost${currency ? `, ${currency}` : ''}`, format: compact },
        lines: [{ colour: 'teal', points: curve.map(({ lineFill, yearlyCost }) => ({ x: lineFill, y: yearlyCost })) }],
        // The curve comes from the calibrated model, so figures on another basis have no place on it.
        marks: basis === 'calibrated' ? marks : [],
      }),
      pointTable(curve.slice(-MOST_POINTS)),
    ],
  };
}

function pointTable(points: CurvePoint[]): Content {
  const rows = [
    { label: 'Yearly cost', field: 'yearlyCost' },
    { label: 'Average stock', field: 'stockValue' },
  ] as const;
  type Row = (typeof rows)[number];
  return table<Row>(rows, [
    { title: 'Line fill', cell: ({ label }) => label, text: true },
    ...points.map((point) => ({ title: percent(point.lineFill), cell: ({ field }: Row) => compact(point[field]) })),
  ]);
}

function mark(name: string, { cost, lineFill }: CataloguePerformance, colour: Colour): Mark {
  const yearlyCost = cost.total - cost.review;
  return { x: lineFill, y: yearlyCost, colour, label: `${name}: ${percent(lineFill)} for ${money(yearlyCost)}` };
}
