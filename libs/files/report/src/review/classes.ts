import type { ClassTotal, ReviewSummary } from '@sparewise/domain';
import { money, whole } from '../format';
import { type Html, markup } from '../html';
import { type Section, table } from '../page';

export function classSection({ findings, evaluation }: ReviewSummary): Section {
  const { rowTitle, columnTitle, rows, columns, cells } = findings.classGrid;
  const totals = cells.map((row) =>
    row.map((cell) => ({ label: cell.label, ...totalOf(cell.classes, evaluation.classes) })),
  );
  const most = Math.max(1, ...totals.flat().map(({ count }) => count));
  const drawCell = ({ label, count, stocked, stockValue }: (typeof totals)[number][number]): Html => {
    const shade = count === 0 ? 0.03 : 0.1 + 0.4 * Math.sqrt(count / most);
    const detail =
      count > 0 &&
      markup`<small>${stocked > 0 ? `${stocked < count ? whole(stocked) : 'all'} stocked, worth ${money(stockValue)}` : 'none stocked'}</small>`;
    return markup`<td style="background: rgba(15, 128, 137, ${shade.toFixed(2)})"><small>${label}</small><b>${whole(count)}</b>${detail}</td>`;
  };
  const matrix = markup`<div class="scroll"><table class="matrix">
<tr><td></td><th colspan="${columns.length}" scope="colgroup">${columnTitle}</th></tr>
<tr><th scope="col">${rowTitle}</th>${columns.map((column) => markup`<th scope="col">${column}</th>`)}</tr>
${rows.map((row, at) => markup`<tr><th scope="row">${row}</th>${totals[at].map(drawCell)}</tr>`)}</table></div>`;
  const drawn = new Set(cells.flat().flatMap((cell) => cell.classes));
  const others = table(
    evaluation.classes.filter((each) => !drawn.has(each.class)),
    [
      { title: 'Other classes', cell: (each) => each.class, text: true },
      { title: 'Policies', cell: (each) => whole(each.count) },
      { title: 'Stocked', cell: (each) => whole(each.stocked) },
      { title: 'Stock value', cell: (each) => money(each.stockValue) },
    ],
  );
  return {
    id: 'classes',
    name: 'Classes',
    title: 'The class matrix',
    lead: 'How many policies fall in each class, one for each part and site, and the stock that the plan gives them.',
    body: [rows.length > 0 && matrix, others],
    notes: findings.notes,
  };
}

function totalOf(names: string[], classes: ClassTotal[]): Pick<ClassTotal, 'count' | 'stocked' | 'stockValue'> {
  const members = classes.filter((each) => names.includes(each.class));
  const add = (field: 'count' | 'stocked' | 'stockValue'): number =>
    members.reduce((total, each) => total + each[field], 0);
  return { count: add('count'), stocked: add('stocked'), stockValue: add('stockValue') };
}
