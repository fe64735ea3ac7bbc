import type { NetworkSummary } from '@sparewise/domain';
import { bar, barChart } from '../charts/bar-chart';
import { decimal, money, percent, signedMoney, whole } from '../format';
import { columns, type Section, table } from '../page';
import { drawNetwork } from './drawing';
import { costTerms, describeBound, describeGoal, describeSaving, finePercent } from './wording';

export function flowSection(summary: NetworkSummary): Section {
  return {
    id: 'flows',
    name: 'Flows',
    title: 'The network and its flows',
    lead: 'Good units go to the right, to the bases. Failed ones go to inspection, and those worth repairing come back through a repair centre.',
    body: drawNetwork(summary),
    notes: [
      'Flows are expected values. A contract centre has a dashed outline. flows.csv has each part’s flows by interval.',
    ],
  };
}

export function costSection(summary: NetworkSummary): Section {
  const { sitesAlone, totalCost } = summary;
  const terms = costTerms(summary);
  const charged = terms.filter(({ cost }) => cost > 0);
  const rows = [
    ...terms.map(({ term, name, cost }) => ({ name, cost, alone: sitesAlone?.costs[term] ?? 0 })),
    { name: 'Total', cost: totalCost, alone: sitesAlone?.totalCost ?? 0 },
  ];
  return {
    id: 'cost',
    name: 'Cost',
    title: 'What the plan costs',
    lead: [`${describeGoal(summary)}. `, describeBound(summary), ' ', describeSaving(summary)],
    body: columns(
      barChart({
        title: 'Cost by term',
        width: 470,
        rows: charged.map(({ name, cost }) => ({
          label: name,
          bars: [bar(cost, 'teal', percent(cost / charged.reduce((total, term) => total + term.cost, 0)))],
        })),
      }),
      table(
        rows,
        [
          { title: 'Term', cell: ({ name }) => name, text: true },
          { title: 'This plan', cell: ({ cost }) => money(cost) },
          sitesAlone && { title: 'Each site alone', cell: ({ alone, cost }) => signedMoney(alone - cost) },
        ],
        { strong: ({ name }) => name === 'Total' },
      ),
    ),
    notes: sitesAlone && [
      'Each site alone: the same flows, with each warehouse setting its level for its own pipeline, as if whoever supplies it never ran out.',
    ],
  };
}

export function baseSection({ bases, intervals, intervalDays, availability }: NetworkSummary): Section {
  const rows = [...new Set(bases.map(({ base }) => base))].map((base) => {
    const own = bases.filter((row) => row.base === base);
    const total = (field: 'failures' | 'backorders' | 'availability'): number =>
      own.reduce((sum, row) => sum + row[field], 0);
    const waitDays = total('failures') > 0 ? (total('backorders') * intervalDays) / total('failures') : 0;
    return { base, own, failures: total('failures'), backorders: total('backorders') / intervals, waitDays };
  });
  return {
    id: 'bases',
    name: 'Bases',
    title: 'Availability at each base',
    lead: `Over the whole fleet, ${finePercent(availability)} of machines wait for no part.`,
    body: table(rows, [
      { title: 'Base', cell: ({ base }) => base, text: true },
      { title: 'Failures', cell: ({ failures }) => whole(failures) },
      { title: 'Units waited for', cell: ({ backorders }) => decimal(backorders) },
      { title: 'Mean wait, days', cell: ({ waitDays }) => decimal(waitDays) },
      ...Array.from({ length: intervals }, (_, at) => ({
        title: `Interval ${at + 1}`,
        cell: ({ own }: (typeof rows)[number]) => percent(own[at].availability),
      })),
    ]),
    notes: ['A base holds no stock, so its wait includes the time on the road from its warehouse.'],
  };
}

export function repairSection({ centres, intervals }: NetworkSummary): Section | undefined {
  if (centres.every(({ repairs }) => repairs === 0)) return undefined;
  const rows = [...new Set(centres.map(({ centre }) => centre))].map((centre) =>
    centres.filter((row) => row.centre === centre),
  );
  const load = ({ hours, hoursAvailable }: (typeof centres)[number]): string =>
    hoursAvailable ? `${whole(hours)} (${Math.round((100 * hours) / hoursAvailable)}%)` : whole(hours);
  return {
    id: 'repairs',
    name: 'Repairs',
    title: 'Work at the repair centres',
    lead: 'Hours in each interval, and their share of the centre’s hours where it has a limit.',
    body: table(rows, [
      { title: 'Centre', cell: ([{ centre }]) => centre, text: true },
      { title: 'Repairs', cell: (own) => whole(own.reduce((sum, { repairs }) => sum + repairs, 0)) },
      ...Array.from({ length: intervals }, (_, at) => ({
        title: `Interval ${at + 1}`,
        cell: (own: typeof centres) => load(own[at]),
      })),
    ]),
  };
}
