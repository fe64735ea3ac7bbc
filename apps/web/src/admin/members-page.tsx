import { TextInput } from '@mantine/core';
import type { ItemOf } from '@sparewise/contracts';
import { Plus, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Client } from '../api/client';
import { useAnswer } from '../api/use-answer';
import { moment, sentence } from '../labels';
import { useWorkspace } from '../shell/workspace';
import { FormButton } from '../ui/buttons';
import type { Entries } from '../ui/form';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty } from '../ui/states';
import { useUrlState } from '../ui/url-state';
import { RoleField, roleIn } from './role-field';

async function putMember(api: Client, entries: Entries, user = entries.text('user')): Promise<string> {
  const member = await api('PUT members/{user}', { params: { user }, body: { role: roleIn(entries) } });
  return `${member.user} now has the role ${member.role}.`;
}

function MemberActions({ user, role }: ItemOf<'listMembers'>): ReactNode {
  return (
    <>
      <FormButton
        label="Change role"
        name={`Change role of ${user}`}
        look="row"
        title={user}
        submit="Save"
        action={(api, entries) => putMember(api, entries, user)}
      >
        <RoleField initial={role} />
      </FormButton>
      <FormButton
        label="Remove"
        name={`Remove ${user}`}
        look="row"
        title="Remove this member?"
        danger
        action={(api) => api('DELETE members/{user}', { params: { user } })}
      >
        <p>{user} loses access to this workspace at once.</p>
      </FormButton>
    </>
  );
}

export function MembersPage(): ReactNode {
  const [{ cursor }] = useUrlState();
  const add = useWorkspace().may('manage') && (
    <FormButton label="Add a member" icon={Plus} look="main" title="Add a member" submit="Add" action={putMember}>
      <TextInput
        name="user"
        label="E-mail address"
        description="As your sign-in provider has it."
        maxLength={320}
        required
        data-autofocus
      />
      <RoleField initial="planner" />
    </FormButton>
  );
  return (
    <Page
      title="Members"
      lead="The people who may use this workspace, signing in with their company account."
      actions={add}
    >
      <Panel>
        <PagedTable
          label="Members"
          query={useAnswer('GET members', { query: { cursor } }, { keepLast: true })}
          rowKey={({ user }) => user}
          empty={
            <Empty icon={Users} title="There are no members yet">
              Members need a sign-in provider (OIDC) to be set up. Without one, give each colleague an API key to sign
              in with.
            </Empty>
          }
          columns={[
            { title: 'Member', cell: ({ user }) => user },
            { title: 'Role', cell: ({ role }) => sentence(role) },
            { title: 'Added', cell: ({ addedAt }) => moment(addedAt), kind: 'short' },
            { title: 'Actions', kind: 'actions', cell: (member) => <MemberActions {...member} /> },
          ]}
        />
      </Panel>
    </Page>
  );
}
