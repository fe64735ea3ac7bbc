import type { FileReport } from '@sparewise/domain';
import { counted, whole } from '@sparewise/files-report';
import type { ReactNode } from 'react';
import { DataTable } from '../ui/data-table';
import { Facts, Notes } from '../ui/figures';
import { LAYOUTS, withoutMappingAdvice } from './mapping';

const SEPARATORS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
]);

/** Such as "Stock movements: CSV, utf-8, semicolons, header on line 1". */
export function describeReading({ layout, format, encoding, separator, sheets, headerLine }: FileReport): string {
  const traits = [
    format.toUpperCase(),
    encoding,
    separator && (SEPARATORS.get(separator) ?? `split at ${separator}`),
    sheets?.length && `sheet ${sheets.join(', ')}`,
    `header on line ${headerLine}`,
  ];
  return `${LAYOUTS.get(layout)?.title ?? (layout || 'Not recognised')}: ${traits.filter(Boolean).join(', ')}`;
}

function RejectedRows({ report: { name, rejected, rows } }: { report: FileReport }): ReactNode {
  if (rejected.length === 0) return null;
  const table = (shown: FileReport['rejected']): ReactNode => (
    <DataTable
      label={`Rejected rows of ${name}`}
      rows={shown}
      columns={[
        { title: 'Line', cell: ({ line }) => line, width: 80 },
        { title: 'Why it was rejected', cell: ({ cause }) => withoutMappingAdvice(cause) },
      ]}
    />
  );
  return (
    <>
      {table(rejected.slice(0, 5))}
      {rejected.length > 5 && (
        <details>
          <summary>
            {whole(rejected.length - 5)} more{rows.rejected > rejected.length && `, of ${whole(rows.rejected)} in all`}
          </summary>
          {table(rejected.slice(5))}
        </details>
      )}
    </>
  );
}

/** What became of a file's rows. */
export function RowOutcomes({ report }: { report: FileReport }): ReactNode {
  const { rows, remarks, notDemand } = report;
  return (
    <>
      <Facts
        of={[
          { label: 'Rows', value: whole(rows.total) },
          { label: 'Used', value: whole(rows.used) },
          rows.notDemand > 0 && { label: 'Not demand', value: whole(rows.notDemand) },
          rows.duplicate > 0 && { label: 'Already held', value: whole(rows.duplicate) },
          { label: 'Rejected', value: whole(rows.rejected), tone: rows.rejected > 0 ? 'bad' : undefined },
        ]}
      />
      <Notes
        of={[
          notDemand.length > 0 &&
            `Not demand: ${notDemand.map((each) => `${each.reason} (${counted(each.rows, 'row')})`).join(', ')}.`,
          ...remarks,
        ]}
      />
      <RejectedRows report={report} />
    </>
  );
}
