import { type FileReport, type InputRows, REJECTED_ROWS_KEPT } from '@sparewise/domain';
import { findContradictions, type MasterKind } from '@sparewise/engine-catalogue';
import type { Transaction } from '@sparewise/platform-database';

interface SameSubject {
  kind: MasterKind;
  lines: number[];
  data: string[];
}

/**
 * Checks the rows of one file that are about the same thing. Rows that contradict each other are all rejected, since
 * nothing says which is right. A stock count that is repeated is counted once, unless the file has a column that we
 * do not read, such as a bin: then its counts add up. Amends the report, and returns how many rows were taken out.
 */
export async function checkMasterRows(transaction: Transaction, fileId: number, report: FileReport): Promise<number> {
  const hasBins = report.columns.some(({ field, label }) => field === undefined && label !== '');
  const rejected = new Map<number, string>();
  const repeatedStock: number[] = [];
  let addedUp = 0;
  const groups = transaction.pages<SameSubject>(
    `SELECT kind, array_agg(line ORDER BY line) AS lines, array_agg(data ORDER BY line) AS data FROM master_rows
     WHERE file_id = $1 AND (kind, subject) IN
       (SELECT kind, subject FROM master_rows WHERE file_id = $1 GROUP BY kind, subject HAVING count(*) > 1)
     GROUP BY kind, subject`,
    [fileId],
  );
  for await (const page of groups) {
    for (const { kind, lines, data } of page) {
      if (kind === 'stock' && hasBins) {
        addedUp++;
        continue;
      }
      if (kind === 'stock') repeatedStock.push(...lines.slice(1));
      const rows = lines.map((line, at) => ({ line, row: JSON.parse(data[at]) as InputRows[MasterKind] }));
      for (const { line, earlierLine, cause } of findContradictions(kind, rows)) {
        rejected.set(line, cause);
        if (!rejected.has(earlierLine)) rejected.set(earlierLine, `is contradicted by line ${line}`);
      }
    }
  }
  if (addedUp > 0) report.remarks.push('Where a part has several stock rows at one site, they are added up.');
  const duplicates = repeatedStock.filter((line) => !rejected.has(line));
  if (rejected.size + duplicates.length === 0) return 0;

  report.rows.used -= rejected.size + duplicates.length;
  report.rows.rejected += rejected.size;
  report.rows.duplicate += duplicates.length;
  report.rejected = [...report.rejected, ...[...rejected].map(([line, cause]) => ({ line, cause }))]
    .sort((a, b) => a.line - b.line)
    .slice(0, REJECTED_ROWS_KEPT);
  const removed = await transaction.query(
    "DELETE FROM master_rows WHERE file_id = $1 AND (line = ANY ($2) OR kind = 'stock' AND line = ANY ($3)) RETURNING 1",
    [fileId, [...rejected.keys()], duplicates],
  );
  return removed.length;
}
