import type { ReviewSummary } from '@sparewise/domain';
import { counted } from '../format';
import { markup } from '../html';
import { columns, type Section, table } from '../page';
import { describeDefault } from './wording';

export function inputSection({ defaults, remarks, unplanned }: ReviewSummary): Section | undefined {
  const applied = Object.entries(defaults);
  if (applied.length + remarks.length + unplanned.count === 0) return undefined;
  const half = Math.ceil(applied.length / 2);
  const halves = [applied.slice(0, half), applied.slice(half)].map((rows) =>
    table(rows, [
      { title: 'Setting', cell: ([name]) => name, text: true },
      { title: 'Default', cell: ([, value]) => describeDefault(value), text: true },
    ]),
  );
  return {
    id: 'inputs',
    name: 'Assumptions',
    title: 'Data and assumptions',
    body: [
      remarks.length > 0 && markup`<ul>${remarks.map((remark) => markup`<li>${remark}</li>`)}</ul>`,
      table(
        unplanned.examples,
        [
          { title: 'Part', cell: ({ part }) => part, text: true },
          unplanned.examples.some(({ site }) => site) && { title: 'Site', cell: ({ site }) => site, text: true },
          { title: 'Cause', cell: ({ cause }) => cause, text: true },
        ],
        {
          title: `${counted(unplanned.count, 'part')} could not be planned${unplanned.count > unplanned.examples.length ? ', such as these' : ''}`,
        },
      ),
      applied.length > 0 && [
        markup`<h3>Defaults that were applied: set your own in settings.yaml</h3>`,
        columns(...halves),
      ],
    ],
  };
}
