import { describeRule, type PolicyChange, type ReviewSummary } from '@sparewise/domain';
import { bar, barChart } from '../charts/bar-chart';
import { money, percent, signedMoney, whole } from '../format';
import { type Section, table, withDetail } from '../page';

const MOST_CHANGES = 10;

export function changeSection({ evaluation, currency }: ReviewSummary): Section | undefined {
  const { counts, before } = evaluation;
  const changes = evaluation.largestChanges.slice(0, MOST_CHANGES);
  if (changes.length === 0) return undefined;
  const amountOf = (change: PolicyChange): number => change.after.yearlyCost - (before ? change.before.yearlyCost : 0);
  const show = before ? signedMoney : money;
  const manySites = counts.sites > 1;
  const chart = barChart({
    title: `${before ? 'Change in yearly cost' : 'Yearly cost'}${currency ? `, ${currency}` : ''}`,
    width: 960,
    legend: before && [
      { label: 'Costs less', colour: 'teal' },
      { label: 'Costs more', colour: 'amber' },
    ],
    rows: changes.map((change) => {
      const amount = amountOf(change);
      const label = manySites ? `${change.part} · ${change.site}` : change.part;
      return { label, bars: [bar(Math.abs(amount), before && amount > 0 ? 'amber' : 'teal', show(amount))] };
    }),
  });
  const details = table(changes, [
    { title: 'Part', cell: ({ part, description }) => withDetail(part, description), text: true },
    manySites && { title: 'Site', cell: ({ site }) => site, text: true },
    {
      title: 'Policy',
      cell: ({ ruleAfter, ruleBefore }) =>
        withDetail(describeRule(ruleAfter), before && `was: ${describeRule(ruleBefore)}`),
      text: true,
    },
    {
      title: 'Line fill',
      cell: (change) => withDetail(percent(change.after.lineFill), before && `was ${percent(change.before.lineFill)}`),
    },
    { title: 'Why', cell: ({ reason }) => withDetail('', reason), text: true },
  ]);
  return {
    id: 'changes',
    name: 'Changes',
    title: 'The largest changes',
    lead: `Policies that change: ${whole(counts.changed)} of ${whole(counts.policies)}. These move the most money; changes.csv has them all.`,
    body: [chart, details],
  };
}
