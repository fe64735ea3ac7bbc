import { Radio, Stack } from '@mantine/core';
import type { Role } from '@sparewise/contracts';
import type { ReactNode } from 'react';
import { sentence } from '../labels';
import type { Entries } from '../ui/form';
import { keysOf, oneOf } from '../ui/url-state';

const ROLES: Record<Role, string> = {
  viewer: 'Sees everything, and downloads exports.',
  planner: 'Also imports, runs reviews, overrides and changes settings.',
  approver: 'Also approves and rejects changes, and sets approval rules.',
  admin: 'Also manages members and API keys.',
  integration: 'For a program: sends data, starts reviews and reads results.',
};

export function RoleField({ initial }: { initial: Role }): ReactNode {
  return (
    <Radio.Group name="role" label="Role" defaultValue={initial}>
      <Stack gap="xs" mt={6}>
        {keysOf(ROLES).map((name) => (
          <Radio key={name} value={name} label={sentence(name)} description={ROLES[name]} />
        ))}
      </Stack>
    </Radio.Group>
  );
}

export const roleIn = (entries: Entries): Role => oneOf(keysOf(ROLES), entries.text('role')) ?? 'viewer';
