import type { GroupScore, ProofEntry, ReviewSummary } from '@sparewise/domain';
import { bar, barChart } from '../charts/bar-chart';
import type { Colour } from '../charts/figure';
import { money, percent, whole } from '../format';
import type { Content } from '../html';
import { columns, type Section, table, withDetail } from '../page';
import { describeProof, entryName } from './wording';

export function proofSection({ evaluation: { proof }, strategy, currency }: ReviewSummary): Section {
  const { entries, skipped } = proof;
  const heading = { id: 'proof', name: 'Proof', title: 'The proof, on your own history' };
  const notes = [...proof.notes, ...skipped.map((each) => `${each.strategy} was left out: ${each.cause}`)];
  if (entries.length === 0) return { ...heading, lead: notes.join(' '), body: undefined };
  const colourOf = ({ name }: ProofEntry): Colour => (name === strategy ? 'teal' : name === 'today' ? 'grey' : 'blue');
  const fill = barChart({
    title: 'Withdrawals filled from stock',
    width: 470,
    full: 1,
    legend: [{ label: 'promised', colour: 'marker' }],
    rows: entries.map((entry) => ({
      label: entryName(entry),
      bars: [bar(entry.lineFill, colourOf(entry), percent(entry.lineFill), entry.promisedLineFill)],
    })),
  });
  const cost = barChart({
    title: `Yearly cost${currency ? `, ${currency}` : ''}`,
    width: 470,
    rows: entries.map((entry) => ({
      label: entryName(entry),
      bars: [bar(entry.yearlyCost, colourOf(entry), money(entry.yearlyCost))],
    })),
  });
  const groups = [
    groupTable('By criticality', entries, (entry) => entry.byCriticality),
    groupTable('By unit cost', entries, (entry) => entry.byPriceBand),
  ];
  return {
    ...heading,
    lead: describeProof(proof, strategy),
    body: [columns(fill, cost), scoreTable(entries, strategy), entries.length > 2 ? groups : columns(...groups)],
    notes,
  };
}

function scoreTable(entries: ProofEntry[], strategy: string): Content {
  return table(
    entries,
    [
      { title: 'Policies', cell: entryName, text: true },
      { title: 'Lines promised', cell: (entry) => percent(entry.promisedLineFill) },
      { title: 'Lines filled', cell: (entry) => percent(entry.lineFill) },
      entries.some((entry) => entry.localLineFill !== entry.lineFill) && {
        title: 'Filled on site',
        cell: (entry) => percent(entry.localLineFill),
      },
      { title: 'Units promised', cell: (entry) => percent(entry.promisedUnitFill) },
      { title: 'Units filled', cell: (entry) => percent(entry.unitFill) },
      { title: 'Average stock', cell: (entry) => money(entry.stockValue) },
      { title: 'Orders a year', cell: (entry) => whole(entry.ordersPerYear) },
      { title: 'Yearly cost', cell: (entry) => money(entry.yearlyCost) },
    ],
    { strong: ({ name }) => name === strategy },
  );
}

/** Every entry lists the same groups in the same order. */
function groupTable(title: string, entries: ProofEntry[], groupsOf: (entry: ProofEntry) => GroupScore[]): Content {
  const rows = groupsOf(entries[0]).map(({ group, lines }, at) => ({ group, lines, at }));
  const cell = ({ lines, lineFill, unitFill, promisedLineFill }: GroupScore): Content => {
    if (lines === 0) return percent(undefined);
    const promised = promisedLineFill !== undefined && `promised ${percent(promisedLineFill)}`;
    return withDetail(withDetail(percent(lineFill), promised), `units ${percent(unitFill)}`);
  };
  return table(
    rows,
    [
      { title: 'Parts', cell: ({ group }) => group, text: true },
      { title: 'Lines', cell: ({ lines }) => whole(lines) },
      ...entries.map((entry) => ({
        title: entryName(entry),
        cell: ({ at }: { at: number }) => cell(groupsOf(entry)[at]),
      })),
    ],
    { title: `Lines filled, ${title.toLowerCase()}` },
  );
}
