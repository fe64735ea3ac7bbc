import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRouteError } from 'react-router';
import { LinkButton } from '../ui/buttons';
import { Notice } from '../ui/states';
import { Doorway } from './doorway';

export function NotFound(): ReactNode {
  return (
    <Doorway title="There is no such page">
      <p className="soft">The address may be mistyped, or out of date.</p>
      <LinkButton to="/" label="Go to the start" look="main" />
    </Doorway>
  );
}

export function Crashed(): ReactNode {
  const error = useRouteError();
  return (
    <Doorway title="This page could not be shown">
      <Notice tone="bad">{error instanceof Error ? error.message : 'The cause is not known.'}</Notice>
      <Button onClick={() => window.location.reload()}>Reload</Button>
      <LinkButton to="/" label="Go to the start" />
    </Doorway>
  );
}
