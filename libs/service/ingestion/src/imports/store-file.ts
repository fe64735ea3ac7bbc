import { type FileReport, toDay } from '@sparewise/domain';
import type { IdlePart, readInput } from '@sparewise/files-erp';
import type { Transaction } from '@sparewise/platform-database';
import { createHash } from 'node:crypto';
import { raiseDoubts } from '../doubts/raised-doubts';
import { copyAll, type Load } from '../ledger/binary-copy';
import { Bundler } from '../ledger/bundler';
import { FileEntity } from '../ledger/entities';
import { hasMovements, noteContents } from '../ledger/files';
import { RowWriter } from '../ledger/row-writer';
import { checkMasterRows } from './repeated-master-rows';

type Batches = ReturnType<typeof readInput>;

export interface StoredFile {
  report: FileReport;
  /** Movements and master data. */
  rows: number;
  demandRows: number;
  matrix: { rows: Record<string, string>[]; lines: number[] };
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/** Streams a file's rows into the ledger. */
export async function storeFile(
  transaction: Transaction,
  file: { sourceId: number; id: number; name: string },
  batches: Batches,
  signal: AbortSignal,
  /** Has the last word on the report, before it is kept. */
  amend: (report: FileReport) => void,
): Promise<StoredFile> {
  const writer = new RowWriter(file);
  const matrix: StoredFile['matrix'] = { rows: [], lines: [] };
  let report: FileReport | undefined;
  let idle: IdlePart[] = [];
  async function* loads(): AsyncGenerator<Load> {
    const bundler = new Bundler(file);
    for await (const batch of batches) {
      signal.throwIfAborted();
      if (batch.kind === 'report') ({ report, idle = [] } = batch);
      else if (batch.kind === 'matrix') {
        matrix.rows.push(...batch.rows);
        matrix.lines.push(...batch.lines);
      } else if (batch.kind === 'movements') {
        yield writer.movements(batch.rows, batch.lines);
        batch.rows.forEach((row, at) => bundler.add(row, batch.lines[at]));
      } else yield writer.masterData(batch.kind, batch.rows, batch.lines);
      if (bundler.isFull) yield* bundler.flush();
    }
    yield* bundler.flush();
  }
  await copyAll(transaction, loads());
  if (!report) throw new Error(`${file.name} was read without a report.`);

  const contents = writer.contents();
  await noteContents(transaction, file.id, contents);
  const removed = writer.subjects.mayRepeat() ? await checkMasterRows(transaction, file.id, report) : 0;
  amend(report);
  const layout = digestOf(report.columns.map(({ field, label }) => field ?? label).sort());
  const { covers } = report;
  const [coversFrom, coversTo] = covers ? [toDay(covers.from), toDay(covers.to)] : [null, null];
  await transaction.manager.update(FileEntity, file.id, {
    report: JSON.stringify(report),
    layout,
    coversFrom,
    coversTo,
    bundled: hasMovements(contents),
  });
  if (idle.length > 0) await copyAll(transaction, [writer.idleParts(idle)].values());
  await raiseDoubts(transaction, { sourceId: file.sourceId, fileId: file.id }, report.doubts ?? []);
  const rows = contents.withId + contents.withoutId + writer.masterRows - removed;
  return { report, rows, demandRows: writer.demandRows, matrix };
}
