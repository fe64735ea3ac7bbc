import type { ReactNode } from 'react';
import type { Client } from '../api/client';
import { DownloadButton } from './buttons';
import { DataTable } from './data-table';

interface OfferedFile {
  name: string;
  content: string;
  fetch: (api: Client) => Promise<Blob>;
}

export function FileList({ label, files }: { label: string; files: OfferedFile[] }): ReactNode {
  return (
    <DataTable
      label={label}
      rows={files}
      rowKey={({ name }) => name}
      columns={[
        { title: 'File', cell: ({ name }) => name, width: '30%' },
        { title: 'What it is', cell: ({ content }) => content },
        {
          title: 'Download',
          kind: 'actions',
          cell: ({ name, fetch }) => (
            <DownloadButton label="Download" name={`Download ${name}`} look="row" file={fetch} />
          ),
        },
      ]}
    />
  );
}
