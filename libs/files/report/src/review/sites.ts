import type { ReviewSummary, SiteTotal } from '@sparewise/domain';
import { type Bar, bar, barChart } from '../charts/bar-chart';
import type { Legend } from '../charts/figure';
import { counted, money, percent, whole } from '../format';
import { type Section, table } from '../page';
import { describeDeployment } from './wording';

const MOST_SITES = 15;

export function siteSection({ evaluation, currency }: ReviewSummary): Section {
  const { before, stock, counts } = evaluation;
  const sites = evaluation.sites.toSorted((a, b) => b.stockValueAfter - a.stockValueAfter).slice(0, MOST_SITES);
  const legend: Legend = [{ label: 'Average under this plan', colour: 'teal' }];
  if (before) legend.unshift({ label: 'Average before', colour: 'grey' });
  if (stock) legend.unshift({ label: 'On hand now', colour: 'amber' });
  const barsOf = ({ onHandValue = 0, stockValueBefore, stockValueAfter }: SiteTotal): Bar[] => [
    ...(stock ? [bar(onHandValue, 'amber', money(onHandValue))] : []),
    ...(before ? [bar(stockValueBefore, 'grey', money(stockValueBefore))] : []),
    bar(stockValueAfter, 'teal', money(stockValueAfter)),
  ];
  return {
    id: 'sites',
    name: 'Sites',
    title: 'Stock per site',
    lead: `${counted(counts.policies, 'policy', 'policies')}: ${describeDeployment(evaluation)}.`,
    body: [
      barChart({
        title: `Stock value${currency ? `, ${currency}` : ''}`,
        width: 960,
        legend,
        rows: sites.map((site) => ({ label: site.site, bars: barsOf(site) })),
      }),
      table(sites, [
        { title: 'Site', cell: ({ site }) => site, text: true },
        before && { title: 'Parts stocked before', cell: (site) => whole(site.stockedBefore) },
        { title: 'Parts stocked', cell: (site) => whole(site.stockedAfter) },
        before && { title: 'Line fill before', cell: (site) => percent(site.lineFillBefore) },
        { title: 'Expected line fill', cell: (site) => percent(site.lineFillAfter) },
      ]),
    ],
    notes: [
      ...(counts.suppliedFromElsewhere > 0
        ? ['A site’s line fill includes what it draws from another site’s stock.']
        : []),
      ...(counts.sites > MOST_SITES
        ? [`These are the ${MOST_SITES} sites with the most stock. summary.json lists all.`]
        : []),
    ],
  };
}
