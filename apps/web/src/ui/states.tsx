import { Button, Group, Skeleton, Stack } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasStatus } from '../api/client';
import type { Tone } from './figures';

export function Notice({ tone, action, children }: { tone: Tone; action?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : undefined}>
      <div>{children}</div>
      {action}
    </div>
  );
}

export function Failure({ error }: { error: Error | null }): ReactNode {
  return error && <Notice tone="bad">{error.message}</Notice>;
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, actions, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon size={22} />
      <strong>{title}</strong>
      {children && <p className="soft">{children}</p>}
      {actions && (
        <Group gap="xs" mt="xs" justify="center">
          {actions}
        </Group>
      )}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <Stack role="status" aria-label="Loading" gap="sm" py="xs">
      {['35%', '100%', '100%', '100%', '70%'].map((width, at) => (
        <Skeleton key={at} height={20} width={width} />
      ))}
    </Stack>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows an answer, or that it is on its way, or why it did not come. An older answer stays below a failure. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  const { data, error, isFetching, refetch } = query;
  const retry = (
    <Button variant="default" size="xs" loading={isFetching} onClick={() => void refetch()}>
      Try again
    </Button>
  );
  return (
    <>
      {error && (
        <Notice tone="bad" action={!hasStatus(error, 400, 403, 404, 422) && retry}>
          {error.message}
        </Notice>
      )}
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
