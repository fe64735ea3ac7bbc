import type { ClassTotal, ReviewSummary } from '@sparewise/domain';
import { money, whole } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useWorkspace } from '../shell/workspace';
import { DataTable } from '../ui/data-table';
import { Notes } from '../ui/figures';
import { Panel } from '../ui/page';

const sum = (classes: ClassTotal[], field: 'count' | 'stocked' | 'stockValue'): number =>
  classes.reduce((total, each) => total + each[field], 0);

export function ClassMatrix({ summary: { findings, evaluation, reviewId } }: { summary: ReviewSummary }): ReactNode {
  const { link } = useWorkspace();
  const { rowTitle, columnTitle, rows, columns, cells } = findings.classGrid;
  const membersOf = (names: string[]): ClassTotal[] => evaluation.classes.filter((each) => names.includes(each.class));
  const most = Math.max(1, ...cells.flat().map(({ classes }) => sum(membersOf(classes), 'count')));
  const drawn = new Set(cells.flat().flatMap(({ classes }) => classes));
  const classLink = ({ class: name }: ClassTotal): ReactNode => (
    <Link to={link('policies', { review: reviewId, class: name })}>{name}</Link>
  );
  const drawCell = ({ label, classes }: (typeof cells)[number][number], at: number): ReactNode => {
    const members = membersOf(classes);
    const count = sum(members, 'count');
    const single = members.length === 1 && members[0].class === label;
    return (
      <td
        key={at}
        style={{ background: `rgba(15, 128, 137, ${count ? 0.08 + 0.36 * Math.sqrt(count / most) : 0.03})` }}
      >
        {single ? classLink(members[0]) : label}
        <b>{whole(count)}</b>
        {count > 0 && `${whole(sum(members, 'stocked'))} stocked, worth ${money(sum(members, 'stockValue'))}`}
        {!single && (
          <div>
            {members.map((member) => (
              <span key={member.class}>{classLink(member)} </span>
            ))}
          </div>
        )}
      </td>
    );
  };
  return (
    <Panel
      title="The class matrix"
      lead="How many policies fall in each class, and the stock that the plan gives them."
    >
      {rows.length > 0 && (
        <div className="table" style={{ margin: 0 }} role="group" aria-label="Class matrix" tabIndex={0}>
          <table className="matrix">
            <thead>
              <tr>
                <th scope="col" rowSpan={2}>
                  {rowTitle}
                </th>
                <th scope="colgroup" colSpan={columns.length}>
                  {columnTitle}
                </th>
              </tr>
              <tr>
                {columns.map((column) => (
                  <th key={column} scope="col">
                    {column}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, at) => (
                <tr key={row}>
                  <th scope="row">{row}</th>
                  {cells[at].map(drawCell)}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <DataTable
        label="Other classes"
        rows={evaluation.classes.filter((each) => !drawn.has(each.class))}
        columns={[
          { title: 'Other classes', cell: classLink },
          { title: 'Policies', kind: 'figure', cell: ({ count }) => whole(count) },
          { title: 'Stocked', kind: 'figure', cell: ({ stocked }) => whole(stocked) },
          { title: 'Stock value', kind: 'figure', cell: ({ stockValue }) => money(stockValue) },
        ]}
      />
      <Notes of={findings.notes} />
    </Panel>
  );
}
