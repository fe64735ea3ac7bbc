import { Button, Checkbox, Group } from '@mantine/core';
import { counted, whole } from '@sparewise/files-report';
import { SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Proposal, Review } from '../api/items';
import { useAnswer } from '../api/use-answer';
import { PartLink } from '../part/part-link';
import { ReviewPage, useSummary } from '../reviews/chosen-review';
import { useWorkspace } from '../shell/workspace';
import type { Column } from '../ui/data-table';
import { Detailed } from '../ui/figures';
import { Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { oneOf, useUrlState } from '../ui/url-state';
import { asSeen, DecideButton, QuickDecision } from './decisions';
import { describeFilter, PolicyFilters, useFilter } from './policy-filters';
import { proposalColumns, type Sort } from './proposal-columns';

const SORTS: Sort[] = ['part', 'saving', 'stockValue', 'stockValueChange', 'expectedFillRate'];

const isPending = ({ status }: Proposal): boolean => status === 'pending';

interface Selection {
  /** The rows of the page that can be chosen. */
  open: Proposal[];
  chosen: Proposal[];
  choose: (proposals: Proposal[]) => void;
}

/** A row drops out of the selection once it is decided or revised, or is no longer on the page. */
function useSelection(rows: Proposal[] = []): Selection {
  const [ticked, choose] = useState<Proposal[]>([]);
  const open = rows.filter(isPending);
  const chosen = open.filter((row) => ticked.some(({ id, revision }) => id === row.id && revision === row.revision));
  return { open, chosen, choose };
}

function tickColumn({ open, chosen, choose }: Selection): Column<Proposal> {
  return {
    title: 'Select',
    width: 1,
    header: (
      <Checkbox
        size="xs"
        aria-label="Select every change on this page"
        disabled={open.length === 0}
        checked={chosen.length > 0 && chosen.length === open.length}
        indeterminate={chosen.length > 0 && chosen.length < open.length}
        onChange={() => choose(chosen.length === open.length ? [] : open)}
      />
    ),
    cell: (row) =>
      isPending(row) && (
        <Checkbox
          size="xs"
          aria-label={`Select ${row.part} at ${row.site}`}
          checked={chosen.includes(row)}
          onChange={() => choose(chosen.includes(row) ? chosen.filter((each) => each !== row) : [...chosen, row])}
        />
      ),
  };
}

function BulkDecisions({ review, selection: { chosen, choose } }: { review: Review; selection: Selection }): ReactNode {
  const filter = useFilter();
  const matching = describeFilter(filter);
  // What the buttons are about is fixed when one is pressed, so that a reload cannot widen it under an open dialog.
  const now =
    chosen.length > 0
      ? { which: 'selected', what: counted(chosen.length, 'change'), target: asSeen(chosen) }
      : {
          which: matching ? 'all matching' : 'all',
          what: matching ? `every undecided change ${matching}` : `all ${counted(review.pending, 'undecided change')}`,
          target: { filter: { ...filter, status: 'pending' as const } },
        };
  const [pressed, press] = useState(now);
  const disabled = ![undefined, 'pending', 'changed'].includes(filter.status);
  return (
    <Group gap="xs" onClickCapture={(event) => event.currentTarget.contains(event.target as Node) && press(now)}>
      <span className="soft" role="status">
        {chosen.length > 0 ? `${whole(chosen.length)} selected` : 'Select rows, or decide in bulk:'}
      </span>
      {(['approve', 'reject'] as const).map((decision) => (
        <DecideButton
          key={decision}
          review={review.id}
          decision={decision}
          look="small"
          {...pressed}
          which={now.which}
          disabled={disabled}
          onDecided={() => choose([])}
        />
      ))}
      {chosen.length > 0 && (
        <Button variant="subtle" size="xs" onClick={() => choose([])}>
          Clear selection
        </Button>
      )}
    </Group>
  );
}

function Policies({ review }: { review: Review }): ReactNode {
  const mayDecide = useWorkspace().may('approve');
  const [values, change] = useUrlState();
  const [sort, descending] = [oneOf(SORTS, values.sort) ?? 'part', values.descending === 'true'];
  const proposals = useAnswer(
    'GET reviews/{reviewId}/proposals',
    { params: { reviewId: review.id }, query: { ...useFilter(), sort, descending, cursor: values.cursor } },
    { keepLast: true },
  );
  const selection = useSelection(proposals.data?.items);
  const sortBy = (name: Sort): Column<Proposal>['sort'] => ({
    direction: name !== sort ? undefined : descending ? 'descending' : 'ascending',
    toggle: () => change({ sort: name, descending: String(name === sort ? !descending : name !== 'part') }),
  });
  return (
    <Panel>
      <PolicyFilters review={review} />
      {mayDecide && review.pending > 0 && <BulkDecisions review={review} selection={selection} />}
      <PagedTable
        label="Policies"
        query={proposals}
        rowKey={({ id }) => id}
        empty={
          <Empty icon={SearchX} title="No policy matches">
            Try fewer filters, or another part of the number or description.
          </Empty>
        }
        columns={[
          mayDecide && tickColumn(selection),
          {
            title: 'Part',
            kind: 'name',
            cell: (row) => <PartLink {...row} review={review.id} />,
            sort: sortBy('part'),
          },
          { title: 'Site', cell: ({ site }) => site },
          { title: 'Class', cell: (row) => <Detailed detail={row.criticality}>{row.class}</Detailed>, kind: 'short' },
          ...proposalColumns(sortBy),
          mayDecide && {
            title: 'Decide',
            kind: 'actions',
            cell: (row) => isPending(row) && <QuickDecision review={review.id} proposal={row} />,
          },
        ]}
      />
    </Panel>
  );
}

function Counts({ review }: { review: Review }): ReactNode {
  const currency = useSummary(review).data?.currency;
  const { policies, changes, pending } = review;
  const counts = `${counted(policies, 'policy', 'policies')}, ${counted(changes, 'change')}, ${whole(pending)} to decide.`;
  return currency ? `${counts} Money is in ${currency}.` : counts;
}

export function PoliciesPage(): ReactNode {
  return (
    <ReviewPage title="Policies" lead={(review) => <Counts review={review} />}>
      {(review) => <Policies review={review} />}
    </ReviewPage>
  );
}
