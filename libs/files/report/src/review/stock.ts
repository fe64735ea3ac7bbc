import type { IdleStock, ReviewSummary } from '@sparewise/domain';
import { counted, decimal, money, percent } from '../format';
import type { Content } from '../html';
import { columns, type Section, table, tiles, withDetail } from '../page';

const MOST_ROWS = 8;

export function stockSection({ evaluation, currency }: ReviewSummary): Section | undefined {
  const { stock, moves, counts } = evaluation;
  if (!stock) return undefined;
  const { onHandValue, excess, dead, deadAfterMonths } = stock;
  const share = ({ count, value }: { count: number; value: number }): string =>
    `${counted(count, 'item')}, ${percent(onHandValue > 0 ? value / onHandValue : 0)} of stock`;
  const idleTable = (title: string, rows: IdleStock[]): Content =>
    table(
      rows.slice(0, MOST_ROWS),
      [
        { title: 'Part', cell: ({ part, description }) => withDetail(part, description), text: true },
        counts.sites > 1 && { title: 'Site', cell: ({ site }) => site, text: true },
        { title: 'Units', cell: ({ quantity }) => decimal(quantity) },
        { title: 'Value', cell: ({ value }) => money(value) },
      ],
      { title },
    );
  return {
    id: 'stock',
    name: 'Excess',
    title: 'Excess and dead stock',
    lead: `Excess is stock beyond the most that the plan would ever hold. Dead stock has not been used at any site for ${counted(deadAfterMonths, 'month')}.`,
    body: [
      tiles([
        { label: 'On hand', value: money(onHandValue, currency) },
        { label: 'Excess', value: money(excess.value, currency), detail: share(excess) },
        { label: 'Dead', value: money(dead.value, currency), detail: share(dead) },
        ...(moves.count > 0
          ? [{ label: 'Worth moving', value: money(moves.value, currency), detail: counted(moves.count, 'move') }]
          : []),
      ]),
      columns(idleTable('The largest excess', excess.largest), idleTable('The largest dead stock', dead.largest)),
      table(
        moves.largest.slice(0, MOST_ROWS),
        [
          { title: 'Part', cell: ({ part }) => part, text: true },
          { title: 'From', cell: ({ from }) => from, text: true },
          { title: 'To', cell: ({ to }) => to, text: true },
          { title: 'Units', cell: ({ quantity }) => decimal(quantity) },
          { title: 'Value', cell: ({ value }) => money(value) },
          { title: 'Why', cell: ({ reason }) => withDetail('', reason), text: true },
        ],
        { title: 'The largest moves between sites' },
      ),
    ],
    notes: ['The two overlap. Dead stock that is not excess is an insurance spare that the plan keeps.'],
  };
}
