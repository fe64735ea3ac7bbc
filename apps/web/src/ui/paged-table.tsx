import { Button, Group } from '@mantine/core';
import { counted } from '@sparewise/files-report';
import type { UseQueryResult } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { queryString } from '../api/client';
import { DataTable, type TableProps } from './data-table';
import { Loaded } from './states';
import { useUrlState } from './url-state';

/** A cursor leads forward only, so those of the pages before are kept in the browser's history. */
function Pager({ rows, nextCursor, busy }: { rows: number; nextCursor?: string; busy: boolean }): ReactNode {
  const [values] = useUrlState();
  const navigate = useNavigate();
  const trail = (useLocation().state as string[] | null) ?? [];
  if (!values.cursor && !nextCursor) return null;
  const go = (cursor: string | undefined, state: string[]): void =>
    void navigate({ search: queryString({ ...values, cursor }) }, { state });
  const shared = Boolean(values.cursor) && trail.length === 0;
  return (
    <Group component="nav" aria-label="Pages" justify="flex-end" gap="xs">
      <span className="soft" role="status">
        {shared ? '' : `Page ${trail.length + 1}, `}
        {counted(rows, 'row')}
      </span>
      <Button
        variant="default"
        size="xs"
        leftSection={<ChevronLeft size={14} />}
        disabled={!values.cursor}
        onClick={() => go(trail.at(-1), trail.slice(0, -1))}
      >
        {shared ? 'First' : 'Previous'}
      </Button>
      <Button
        variant="default"
        size="xs"
        rightSection={<ChevronRight size={14} />}
        disabled={!nextCursor}
        // While the rows of another list are on show, their cursor does not fit this one.
        aria-disabled={busy}
        onClick={() => busy || go(nextCursor, shared ? [] : [...trail, values.cursor ?? ''])}
      >
        Next
      </Button>
    </Group>
  );
}

interface PagedProps<Row> extends Omit<TableProps<Row>, 'rows' | 'busy'> {
  query: UseQueryResult<{ items: Row[]; nextCursor?: string }>;
}

/** A list that the server pages by the URL's `cursor`. */
export function PagedTable<Row>({ query, ...table }: PagedProps<Row>): ReactNode {
  return (
    <Loaded query={query}>
      {({ items, nextCursor }) => (
        <>
          <DataTable {...table} rows={items} busy={query.isPlaceholderData} />
          <Pager rows={items.length} nextCursor={nextCursor} busy={query.isPlaceholderData} />
        </>
      )}
    </Loaded>
  );
}

/** A list that comes whole. */
export function LoadedTable<Row>({ query, ...table }: PagedProps<Row>): ReactNode {
  return <Loaded query={query}>{({ items }) => <DataTable {...table} rows={items} />}</Loaded>;
}
