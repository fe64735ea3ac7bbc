import { Group } from '@mantine/core';
import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { queryString } from '../api/client';
import { useAnswer } from '../api/use-answer';
import { moment, sentence } from '../labels';
import { Tag } from '../ui/figures';
import { ChoiceFilter, choicesOf, SearchFilter } from '../ui/filters';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { keysOf, oneOf, useUrlState } from '../ui/url-state';

/** By the start of an action's name. */
const TOPICS = {
  proposals: 'Changes',
  override: 'Override',
  exception: 'Exception',
  review: 'Review',
  'network-plan': 'Network plan',
  schedule: 'Schedule',
  import: 'Import',
  policies: 'Policies',
  settings: 'Settings',
  'approval-rules': 'Approval rules',
  member: 'Member',
  'api-key': 'API key',
  workspace: 'Workspace',
};

const IRREGULAR = new Map(Object.entries({ set: 'set', undo: 'undone', cancel: 'cancelled', resend: 'sent again' }));

/** `api-key.revoke` is "API key revoked". */
function describeAction(action: string): string {
  const [topic, verb = ''] = action.split('.');
  const known = oneOf(keysOf(TOPICS), topic);
  return `${known ? TOPICS[known] : sentence(topic)} ${IRREGULAR.get(verb) ?? verb.replace(/e?$/, 'ed')}`;
}

export function AuditPage(): ReactNode {
  const [{ cursor, actor, action }] = useUrlState();
  return (
    <Page title="Audit trail" lead="Who did what, and when.">
      <Panel>
        <Group gap="xs" role="search">
          <SearchFilter name="actor" label="Who, as written below" />
          <ChoiceFilter name="action" label="Topic" all="All topics" choices={choicesOf(TOPICS)} />
        </Group>
        <PagedTable
          label="Audit trail"
          query={useAnswer('GET audit', { query: { cursor, actor, action } }, { keepLast: true })}
          rowKey={({ id }) => id}
          empty={<Empty icon={ScrollText} title={actor || action ? 'No entry matches' : 'Nothing has happened yet'} />}
          columns={[
            { title: 'When', cell: ({ at }) => moment(at), kind: 'short', width: 170 },
            {
              title: 'Who',
              cell: (entry) => <Link to={queryString({ actor: entry.actor, action })}>{entry.actor}</Link>,
              width: '16%',
            },
            { title: 'What', cell: (entry) => <Tag>{describeAction(entry.action)}</Tag>, width: 170 },
            { title: 'Detail', cell: ({ detail }) => detail, kind: 'prose' },
          ]}
        />
      </Panel>
    </Page>
  );
}
