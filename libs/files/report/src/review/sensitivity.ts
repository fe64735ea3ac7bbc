import type { CurvePoint, ReviewSummary, SensitivityPoint, SensitivitySetting } from '@sparewise/domain';
import { bar, barChart } from '../charts/bar-chart';
import { decimal, money, percent, plainPercent } from '../format';
import type { Content } from '../html';
import { columns, type Section, table } from '../page';
import { describeSample } from './wording';

const SETTINGS: Record<SensitivitySetting, { name: string; format: (value: number) => string }> = {
  order_cost: { name: 'Order cost', format: decimal },
  holding_rate: { name: 'Holding rate', format: plainPercent },
  service_level: { name: 'Service level', format: plainPercent },
};

export function sensitivitySection({ evaluation, findings }: ReviewSummary): Section | undefined {
  const { sample } = evaluation.sensitivity;
  const curve = evaluation.basis === 'calibrated' ? (findings.curve ?? []) : [];
  const settings = evaluation.sensitivity.settings.map(({ setting, points }) => ({
    setting,
    points: setting === 'service_level' ? points.map((point) => onCurve(point, curve)) : points,
  }));
  if (settings.length === 0) return undefined;
  const full = Math.max(...settings.flatMap(({ points }) => points.map(({ yearlyCost }) => yearlyCost)));
  const scope = describeSample(sample);
  return {
    id: 'sensitivity',
    name: 'Sensitivity',
    title: 'If the assumptions are off',
    lead: 'The catalogue, planned again with one setting changed at a time. This plan’s own value is highlighted.',
    body: columns(...settings.map(({ setting, points }) => panel(setting, points, full))),
    notes: scope
      ? [`The changes were measured on ${scope} and applied to this plan’s totals, so they are approximate.`]
      : [],
  };
}

/** The curve knows the whole catalogue, so where it has this service level it goes before a sample's estimate. */
function onCurve(point: SensitivityPoint, curve: CurvePoint[]): SensitivityPoint {
  return point.base ? point : { ...point, ...curve.find(({ lineFill }) => Math.abs(lineFill - point.value) < 0.001) };
}

function panel(setting: SensitivitySetting, points: SensitivityPoint[], full: number): Content {
  const { name, format } = SETTINGS[setting];
  return [
    barChart({
      title: `Yearly cost by ${name.toLowerCase()}`,
      width: 300,
      full,
      rows: points.map(({ value, base, yearlyCost }) => ({
        label: format(value),
        bars: [bar(yearlyCost, base ? 'teal' : 'grey', money(yearlyCost))],
      })),
    }),
    table(
      points,
      [
        { title: name, cell: ({ value }) => format(value), text: true },
        { title: 'Stock value', cell: ({ stockValue }) => money(stockValue) },
        { title: 'Line fill', cell: ({ lineFill }) => percent(lineFill) },
      ],
      { strong: ({ base }) => base },
    ),
  ];
}
