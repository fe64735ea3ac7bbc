import { Burger, Drawer } from '@mantine/core';
import { useDidUpdate, useDisclosure, useMediaQuery } from '@mantine/hooks';
import { type ReactNode, useRef } from 'react';
import { Outlet, useLocation, useParams } from 'react-router';
import { hasStatus } from '../api/client';
import { useAnswer } from '../api/use-answer';
import { LinkButton } from '../ui/buttons';
import { Loaded } from '../ui/states';
import { Brand, Doorway } from './doorway';
import { Sidebar } from './sidebar';
import { WorkspaceContext } from './workspace';

function Topbar(): ReactNode {
  const [opened, { open, close }] = useDisclosure();
  return (
    <div className="topbar">
      <Brand />
      <Burger size="sm" color="white" aria-label="Menu" aria-expanded={opened} onClick={open} />
      <Drawer.Root opened={opened} onClose={close} size={240}>
        <Drawer.Overlay />
        <Drawer.Content aria-label="Menu">
          <Sidebar onLeave={close} />
        </Drawer.Content>
      </Drawer.Root>
    </div>
  );
}

function Frame(): ReactNode {
  const narrow = useMediaQuery('(max-width: 900px)', false, { getInitialValueInEffect: false });
  const main = useRef<HTMLElement>(null);
  // A new screen takes the focus, as a new page would.
  useDidUpdate(() => main.current?.focus({ preventScroll: true }), [useLocation().pathname]);
  return (
    <div className="shell">
      <header>
        <a className="skip-link" href="#content">
          Skip to content
        </a>
        {narrow ? <Topbar /> : <Sidebar />}
      </header>
      <main id="content" ref={main} tabIndex={-1}>
        <Outlet />
      </main>
    </div>
  );
}

/** The frame of every screen within a workspace. */
export function Shell(): ReactNode {
  const { workspace = '' } = useParams();
  const found = useAnswer('GET /v1/workspaces/{workspace}', { params: { workspace } });
  if (found.isPending) return null;
  if (!found.data || hasStatus(found.error, 403, 404)) {
    return (
      <Doorway title="This workspace cannot be opened">
        <Loaded query={found}>{() => null}</Loaded>
        <LinkButton to="/workspaces" label="See your workspaces" />
      </Doorway>
    );
  }
  return (
    <WorkspaceContext value={found.data}>
      <Frame key={workspace} />
    </WorkspaceContext>
  );
}
