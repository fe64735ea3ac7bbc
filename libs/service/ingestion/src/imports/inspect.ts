import type { InspectFileResponse } from '@sparewise/contracts';
import {
  type FileReport,
  type GivenSettings,
  InputError,
  Refusal,
  resolveSettings,
  toIsoDate,
} from '@sparewise/domain';
import { readInput, refuseRejected } from '@sparewise/files-erp';
import { sortFiles } from './file-set';
import type { Upload } from './spool';
import { unreadReport } from './unread-report';

const SAMPLE_ROWS = 20;

function withDates(key: string, value: unknown): unknown {
  return (key === 'day' || key === 'dueDay') && typeof value === 'number' ? toIsoDate(value) : value;
}

/** Reads a file as an import would, and keeps nothing. Settings and mapping files are checked, and give no report. */
export async function inspectUpload(
  upload: Upload,
  given: GivenSettings,
  signal: AbortSignal,
): Promise<InspectFileResponse> {
  const reports: FileReport[] = [];
  const sample: { kind: string; row: unknown }[] = [];
  let refusal = '';
  if (upload.files.length > 1) throw new InputError('Inspect one file at a time.');
  try {
    const { tables, mapping, settings: inFile, remarks } = await sortFiles(upload);
    if (remarks.length > 0) throw new InputError(remarks.join('\n'));
    const settings = resolveSettings(inFile ?? given).import;
    for (const file of tables) {
      for await (const batch of readInput(file, { settings, mapping })) {
        signal.throwIfAborted();
        if (batch.kind === 'report') reports.push(batch.report);
        else for (const row of batch.rows.slice(0, SAMPLE_ROWS - sample.length)) sample.push({ kind: batch.kind, row });
      }
    }
    if (!upload.options.skipRejected && !settings.skip_rejected) for (const report of reports) refuseRejected(report);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    refusal = error.message;
    if (reports.length === 0) reports.push(...(await unreadReport(upload.files[0], given.import?.encoding)));
  }
  return { reportsJson: JSON.stringify(reports), sampleJson: JSON.stringify(sample, withDates), refusal };
}
