import type { ItemOf } from '@sparewise/contracts';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useClient } from '../api/use-action';
import { useAnswer } from '../api/use-answer';
import { moment, ruleLabel } from '../labels';
import { overrideColumns } from '../policies/overrides-page';
import { useWorkspace } from '../shell/workspace';
import { DataTable } from '../ui/data-table';
import { Detailed } from '../ui/figures';
import { Panel } from '../ui/page';
import { LoadedTable } from '../ui/paged-table';

export function PartOverrides({ part }: { part: string }): ReactNode {
  const { may } = useWorkspace();
  const overrides = useAnswer('GET overrides', { query: { part, limit: 1000 } }).data?.items ?? [];
  return (
    overrides.length > 0 && (
      <Panel title="Overrides">
        <DataTable label="Overrides" rows={overrides} rowKey={({ id }) => id} columns={overrideColumns(may('plan'))} />
      </Panel>
    )
  );
}

export function PastChanges({ part }: { part: string }): ReactNode {
  const api = useClient();
  const changes = useQuery({
    queryKey: ['past changes', useWorkspace().id, part],
    // The feed runs oldest first, and a planner looks for the newest.
    queryFn: async () => {
      const items: ItemOf<'listPolicyChanges'>[] = [];
      for (let cursor: string | undefined, more = true; more;) {
        const page = await api('GET policy-changes', { query: { part, cursor, limit: 1000 } });
        items.push(...page.items);
        [cursor, more] = [page.nextCursor, page.more];
      }
      return { items: items.reverse() };
    },
  });
  return (
    <Panel title="Past changes">
      <LoadedTable
        label="Past changes"
        query={changes}
        empty={<p className="soft">No change to this part has been approved yet.</p>}
        columns={[
          {
            title: 'Approved',
            kind: 'short',
            cell: ({ changedAt, approvedBy }) => <Detailed detail={`by ${approvedBy}`}>{moment(changedAt)}</Detailed>,
          },
          { title: 'Site', cell: ({ site }) => site },
          { title: 'From', cell: ({ before }) => ruleLabel(before), kind: 'short' },
          { title: 'To', cell: ({ after }) => ruleLabel(after), kind: 'short' },
          { title: 'Reason', cell: ({ reason }) => reason, kind: 'prose' },
        ]}
      />
    </Panel>
  );
}
