import { Button, Code, CopyButton, Group, Stack, TextInput } from '@mantine/core';
import type { ItemOf } from '@sparewise/contracts';
import { KeyRound, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Action } from '../api/use-action';
import { useAnswer } from '../api/use-answer';
import { dateInDays, moment, sentence } from '../labels';
import { useWorkspace } from '../shell/workspace';
import { DialogButton, FormButton } from '../ui/buttons';
import { Detailed, Tag } from '../ui/figures';
import { type Entries, Form } from '../ui/form';
import { Page, Panel } from '../ui/page';
import { PagedTable } from '../ui/paged-table';
import { Empty, Notice } from '../ui/states';
import { useUrlState } from '../ui/url-state';
import { RoleField, roleIn } from './role-field';

type ApiKey = ItemOf<'listApiKeys'>;

function NewKey({ close }: { close: () => void }): ReactNode {
  const [key, setKey] = useState<string>();
  const create: Action<Entries> = async (api, entries) => {
    const lastDay = entries.optional('expires');
    const expiresAt = lastDay && new Date(`${lastDay}T23:59:59`).toISOString();
    setKey(
      (await api('POST api-keys', { body: { name: entries.text('name'), role: roleIn(entries), expiresAt } })).key,
    );
  };
  if (key === undefined) {
    return (
      <Form submit="Create" action={create}>
        <TextInput
          name="name"
          label="Name"
          description="The audit trail shows it."
          maxLength={100}
          required
          data-autofocus
        />
        <RoleField initial="integration" />
        <TextInput
          type="date"
          name="expires"
          label="Last day"
          description="If empty, it lasts until revoked."
          min={dateInDays(0)}
        />
      </Form>
    );
  }
  return (
    <Stack>
      <Notice tone="waiting">Copy the key now. It cannot be shown again.</Notice>
      <TextInput label="Key" value={key} readOnly ref={(field) => field?.select()} />
      <Group justify="flex-end" gap="xs">
        <CopyButton value={key}>
          {({ copied, copy }) => (
            <Button variant="default" onClick={copy}>
              {copied ? 'Copied' : 'Copy'}
            </Button>
          )}
        </CopyButton>
        <Button onClick={close}>Done</Button>
      </Group>
    </Stack>
  );
}

function status({ revokedAt, expiresAt }: ApiKey): ReactNode {
  if (revokedAt) return <Tag>Revoked</Tag>;
  if (expiresAt && Date.parse(expiresAt) < Date.now()) return <Tag>Expired</Tag>;
  return (
    <Detailed detail={expiresAt && `until ${moment(expiresAt)}`}>
      <Tag tone="good">Active</Tag>
    </Detailed>
  );
}

function revokeButton({ id, name, revokedAt }: ApiKey): ReactNode {
  return (
    !revokedAt && (
      <FormButton
        label="Revoke"
        name={`Revoke ${name}`}
        look="row"
        title="Revoke this key?"
        danger
        action={(api) => api('DELETE api-keys/{keyId}', { params: { keyId: id } })}
      >
        <p>Whatever uses “{name}” loses access at once. This cannot be undone.</p>
      </FormButton>
    )
  );
}

export function ApiKeysPage(): ReactNode {
  const [{ cursor }] = useUrlState();
  const create = useWorkspace().may('manage') && (
    <DialogButton label="Create a key" icon={Plus} look="main" title="Create an API key">
      {(close) => <NewKey close={close} />}
    </DialogButton>
  );
  return (
    <Page title="API keys" lead="A key gives a program, or a colleague, one role in this workspace." actions={create}>
      <Panel>
        <PagedTable
          label="API keys"
          query={useAnswer('GET api-keys', { query: { cursor } }, { keepLast: true })}
          rowKey={({ id }) => id}
          empty={
            <Empty icon={KeyRound} title="There are no keys">
              A program sends its key as a bearer token. The API is described at /v1/openapi.json.
            </Empty>
          }
          columns={[
            { title: 'Name', cell: ({ name }) => name },
            { title: 'Key', cell: ({ prefix }) => <Code>{prefix}…</Code>, kind: 'short' },
            { title: 'Role', cell: ({ role }) => sentence(role) },
            {
              title: 'Created',
              kind: 'short',
              cell: ({ createdAt, createdBy }) => <Detailed detail={`by ${createdBy}`}>{moment(createdAt)}</Detailed>,
            },
            {
              title: 'Last used',
              cell: ({ lastUsedAt }) => (lastUsedAt ? moment(lastUsedAt) : 'Never'),
              kind: 'short',
            },
            { title: 'Status', cell: status },
            { title: 'Actions', kind: 'actions', cell: revokeButton },
          ]}
        />
      </Panel>
    </Page>
  );
}
