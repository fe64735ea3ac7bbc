import { decimal } from '@sparewise/files-report';
import { PenLine } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Override } from '../api/items';
import { useAnswer } from '../api/use-answer';
import { moment, ruleLabel } from '../labels';
import { PartLink } from '../part/part-link';
import { useWorkspace } from '../shell/workspace';
import { FormButton } from '../ui/buttons';
import type { Column } from '../ui/data-table';
import { Detailed, type Optional, Tag } from '../ui/figures';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { useUrlState } from '../ui/url-state';

function RemoveOverride({ id, part, site }: Override): ReactNode {
  return (
    <FormButton
      label="Remove"
      name={`Remove the override of ${part} at ${site}`}
      look="row"
      title="Remove this override?"
      danger
      action={async (api) => {
        await api('DELETE overrides/{overrideId}', { params: { overrideId: id } });
        return 'The override is removed.';
      }}
    >
      <p>
        {part} at {site} is planned again without it. Any change that follows waits for approval.
      </p>
    </FormButton>
  );
}

export function overrideColumns(mayRemove: boolean): Optional<Column<Override>> {
  return [
    { title: 'Site', cell: ({ site }) => site },
    {
      title: 'Override',
      kind: 'short',
      cell: ({ rule, unitsPerYear = 0 }) => (rule ? ruleLabel(rule) : `Forecast of ${decimal(unitsPerYear)} a year`),
    },
    { title: 'Reason', cell: ({ reason }) => reason, kind: 'prose' },
    {
      title: 'Holds until',
      kind: 'short',
      cell: ({ expiresOn, expired }) => <Detailed detail={expired && <Tag>Expired</Tag>}>{expiresOn}</Detailed>,
    },
    { title: 'Set by', cell: ({ setBy, setAt }) => <Detailed detail={moment(setAt)}>{setBy}</Detailed>, kind: 'short' },
    mayRemove && { title: 'Actions', kind: 'actions', cell: (row) => <RemoveOverride {...row} /> },
  ];
}

export function OverridesPage(): ReactNode {
  const { may } = useWorkspace();
  const [{ cursor }] = useUrlState();
  return (
    <Page title="Overrides" lead="A planner’s word over the strategy’s. Every review honours it until it expires.">
      <Panel>
        <PagedTable
          label="Overrides"
          query={useAnswer('GET overrides', { query: { cursor } }, { keepLast: true })}
          rowKey={({ id }) => id}
          empty={
            <Empty icon={PenLine} title="Nothing is overridden">
              Open a part from Policies to set its level or its forecast yourself.
            </Empty>
          }
          columns={[{ title: 'Part', cell: (row) => <PartLink {...row} /> }, ...overrideColumns(may('plan'))]}
        />
      </Panel>
    </Page>
  );
}
