import { Button, Checkbox, Group } from '@mantine/core';
import { money, whole } from '@sparewise/files-report';
import { CircleCheckBig } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Exception, Review } from '../api/items';
import { useAnswer } from '../api/use-answer';
import { inCurrency } from '../labels';
import { PartLink } from '../part/part-link';
import { ReviewPage, useSummary } from '../reviews/chosen-review';
import { useWorkspace } from '../shell/workspace';
import { ActionButton } from '../ui/buttons';
import { Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { keysOf, oneOf, useUrlState } from '../ui/url-state';
import { CriticalityTag } from './decisions';

const KINDS: Record<Exception['kind'], string> = {
  'large-change': 'Large change',
  'stock-out-risk': 'Stock-out risk',
  excess: 'Excess',
  outlier: 'Outlier',
  'missing-data': 'Missing data',
  transfer: 'Transfer',
};

function KindFilter({ reviewId }: { reviewId: string }): ReactNode {
  const [{ kind = '', closed }, change] = useUrlState();
  const counts = useAnswer('GET reviews/{reviewId}/exceptions', { params: { reviewId }, query: { limit: 1 } }).data
    ?.counts;
  const openOf = (wanted: string): number | undefined =>
    counts?.reduce((sum, each) => sum + (wanted === '' || each.kind === wanted ? each.open : 0), 0);
  return (
    <Group gap={6} role="group" aria-label="Kinds of exception">
      {Object.entries({ '': 'All', ...KINDS }).map(([name, label]) => (
        <Button
          key={name}
          size="xs"
          radius="xl"
          variant={name === kind ? 'filled' : 'default'}
          aria-pressed={name === kind}
          rightSection={!closed && counts && <b>{whole(openOf(name) ?? 0)}</b>}
          onClick={() => change({ kind: name })}
        >
          {label}
        </Button>
      ))}
      <Checkbox
        ml="auto"
        size="xs"
        label="Show closed"
        checked={Boolean(closed)}
        onChange={() => change({ closed: closed ? '' : 'true' })}
      />
    </Group>
  );
}

function Exceptions({ review }: { review: Review }): ReactNode {
  const mayClose = useWorkspace().may('plan');
  const [values] = useUrlState();
  const [reviewId, closed] = [review.id, Boolean(values.closed)];
  const query = { kind: oneOf(keysOf(KINDS), values.kind), closed, cursor: values.cursor };
  const exceptions = useAnswer(
    'GET reviews/{reviewId}/exceptions',
    { params: { reviewId }, query },
    { keepLast: true },
  );
  const currency = useSummary(review).data?.currency;
  const closeButton = ({ id, part, kind }: Exception): ReactNode => (
    <ActionButton
      label="Close"
      name={`Close ${KINDS[kind].toLowerCase()} of ${part}`}
      look="row"
      action={(api) =>
        api('POST reviews/{reviewId}/exceptions/{exceptionId}/close', { params: { reviewId, exceptionId: id } })
      }
    />
  );
  return (
    <Panel>
      <KindFilter reviewId={reviewId} />
      <PagedTable
        label="Exceptions"
        query={exceptions}
        rowKey={({ id }) => id}
        empty={<Empty icon={CircleCheckBig} title={closed ? 'None has been closed' : 'Nothing here needs attention'} />}
        columns={[
          { title: 'Kind', cell: ({ kind }) => KINDS[kind], kind: 'short' },
          {
            title: 'Part',
            // A part with missing data may have no plan to open.
            cell: (row) =>
              row.kind === 'missing-data' && !row.site ? row.part : <PartLink {...row} review={reviewId} />,
          },
          { title: 'Site', cell: ({ site }) => site },
          { title: 'Criticality', cell: (row) => <CriticalityTag {...row} /> },
          { title: inCurrency('At stake', currency), kind: 'figure', cell: ({ amount }) => money(amount) },
          { title: 'What to look at', cell: ({ message }) => message, kind: 'prose' },
          closed
            ? { title: 'Closed by', cell: ({ closedBy }) => closedBy }
            : mayClose && { title: 'Actions', kind: 'actions', cell: closeButton },
        ]}
      />
    </Panel>
  );
}

export function ExceptionsPage(): ReactNode {
  return (
    <ReviewPage title="Exceptions" lead={() => 'What needs a planner’s eye, ranked by money and criticality.'}>
      {(review) => <Exceptions review={review} />}
    </ReviewPage>
  );
}
