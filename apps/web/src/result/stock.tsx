import type { IdleStock, ReviewSummary, StockMove } from '@sparewise/domain';
import { counted, decimal, describeDeployment, money, percent, whole } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { InlineBar } from '../charts/chart';
import { inCurrency } from '../labels';
import { PartLink } from '../part/part-link';
import { useWorkspace } from '../shell/workspace';
import { DataTable } from '../ui/data-table';
import { Tiles } from '../ui/figures';
import { Columns, Panel } from '../ui/page';

const MOST_ROWS = 8;

export function Sites({ summary: { evaluation, currency, reviewId } }: { summary: ReviewSummary }): ReactNode {
  const { link } = useWorkspace();
  const { before, stock, counts } = evaluation;
  const sites = evaluation.sites.toSorted((a, b) => b.stockValueAfter - a.stockValueAfter);
  return (
    <Panel
      title="Stock per site"
      lead={`${counted(counts.policies, 'policy', 'policies')}: ${describeDeployment(evaluation)}.`}
    >
      <DataTable
        label="Sites"
        rows={sites}
        columns={[
          { title: 'Site', cell: ({ site }) => <Link to={link('policies', { review: reviewId, site })}>{site}</Link> },
          before && { title: 'Parts stocked today', kind: 'figure', cell: (site) => whole(site.stockedBefore) },
          { title: 'Parts stocked', kind: 'figure', cell: (site) => whole(site.stockedAfter) },
          before && { title: 'Line fill today', kind: 'figure', cell: (site) => percent(site.lineFillBefore) },
          { title: 'Expected line fill', kind: 'figure', cell: (site) => percent(site.lineFillAfter) },
          stock && { title: 'On hand now', kind: 'figure', cell: (site) => money(site.onHandValue ?? 0) },
          before && { title: 'Average stock today', kind: 'figure', cell: (site) => money(site.stockValueBefore) },
          {
            title: inCurrency('Average stock', currency),
            kind: 'figure',
            cell: ({ stockValueAfter: value }) => (
              <InlineBar share={value / sites[0].stockValueAfter}>{money(value)}</InlineBar>
            ),
            width: '22%',
          },
        ]}
      />
    </Panel>
  );
}

export function Moves({ moves, review }: { moves: StockMove[]; review: string }): ReactNode {
  return (
    moves.length > 0 && (
      <Panel title="Stock worth moving">
        <DataTable
          label="Moves between sites"
          rows={moves}
          columns={[
            { title: 'Part', cell: ({ part, to }) => <PartLink part={part} site={to} review={review} /> },
            { title: 'From', cell: ({ from }) => from },
            { title: 'To', cell: ({ to }) => to },
            { title: 'Units', kind: 'figure', cell: ({ quantity }) => decimal(quantity) },
            { title: 'Value', kind: 'figure', cell: ({ value }) => money(value) },
            { title: 'Why', cell: ({ reason }) => reason, kind: 'prose' },
          ]}
        />
      </Panel>
    )
  );
}

export function IdleStockPanels({
  summary: { evaluation, currency, reviewId },
}: {
  summary: ReviewSummary;
}): ReactNode {
  const { stock, moves } = evaluation;
  if (!stock) return null;
  const idle = (title: string, lead: string, rows: IdleStock[]): ReactNode => (
    <Panel title={title} lead={lead}>
      <DataTable
        label={title}
        rows={rows.slice(0, MOST_ROWS)}
        empty={<p>There is none.</p>}
        columns={[
          { title: 'Part', cell: (row) => <PartLink {...row} review={reviewId} /> },
          { title: 'Site', cell: ({ site }) => site },
          { title: 'Units', kind: 'figure', cell: ({ quantity }) => decimal(quantity) },
          { title: 'Value', kind: 'figure', cell: ({ value }) => money(value) },
        ]}
      />
    </Panel>
  );
  return (
    <>
      <Tiles
        of={[
          { label: 'On hand', value: money(stock.onHandValue, currency) },
          { label: 'Excess', value: money(stock.excess.value, currency), detail: counted(stock.excess.count, 'item') },
          { label: 'Dead', value: money(stock.dead.value, currency), detail: counted(stock.dead.count, 'item') },
          { label: 'Worth moving', value: money(moves.value, currency), detail: counted(moves.count, 'move') },
        ]}
      />
      <Columns>
        {idle('The largest excess', 'Beyond the most that the plan would ever hold.', stock.excess.largest)}
        {idle(
          'The largest dead stock',
          `Not used at any site for ${counted(stock.deadAfterMonths, 'month')}.`,
          stock.dead.largest,
        )}
      </Columns>
      <Moves moves={moves.largest.slice(0, MOST_ROWS)} review={reviewId} />
    </>
  );
}
