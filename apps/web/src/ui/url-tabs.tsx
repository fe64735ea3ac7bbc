import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { useUrlState } from './url-state';

/** Tabs whose choice is kept in the URL. */
export function UrlTabs({ of }: { of: Record<string, [title: string, content: ReactNode]> }): ReactNode {
  const [{ tab = '' }, change] = useUrlState();
  const shown = Object.hasOwn(of, tab) ? tab : Object.keys(of)[0];
  return (
    <Tabs value={shown} keepMounted={false} onChange={(value) => change({ tab: value ?? '' }, { replace: true })}>
      <Tabs.List mb="md">
        {Object.entries(of).map(([name, [title]]) => (
          <Tabs.Tab key={name} value={name} fw={500}>
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {Object.entries(of).map(([name, [, content]]) => (
        <Tabs.Panel key={name} value={name}>
          <div className="page">{content}</div>
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
