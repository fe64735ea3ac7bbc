import {
  DATE_ORDERS,
  type FileReport,
  InputError,
  type InputKind,
  messageOf,
  resolveSettings,
  roundQuantity,
  snakeCaseKeys,
} from '@sparewise/domain';
import {
  classifyFile,
  describeReport,
  type InputBatch,
  type InputOptions,
  masterTable,
  movementLines,
  MOVEMENTS_HEADER,
  readInput,
  readMapping,
  readSettings,
  refuseRejected,
} from '@sparewise/files-erp';
import type { TableFile } from '@sparewise/files-tables';
import { type Command, Option } from 'commander';
import { once } from 'node:events';
import { basename } from 'node:path';

interface Flags {
  json?: boolean;
  settings?: string;
  mapping?: string;
  dateOrder?: string;
  decimalMark?: string;
  encoding?: string;
  skipRejected?: boolean;
  kind?: InputKind;
}

interface Inspection {
  report: FileReport;
  /** Quantities by movement type, to tie out against the ERP. */
  totals: Record<string, number>;
  masterData: InputBatch[];
}

function fileAt(path: string): TableFile {
  return { path, name: basename(path) };
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

async function inputOptions(flags: Flags): Promise<InputOptions> {
  const saved = flags.settings === undefined ? {} : (await readSettings(fileAt(flags.settings))).import;
  const { dateOrder: date_order, decimalMark: decimal_mark, encoding, skipRejected: skip_rejected } = flags;
  const given = Object.entries({ date_order, decimal_mark, encoding, skip_rejected }).filter(
    ([, value]) => value !== undefined,
  );
  return {
    settings: resolveSettings({ import: { ...saved, ...Object.fromEntries(given) } }, 'options').import,
    mapping: flags.mapping === undefined ? undefined : await readMapping(fileAt(flags.mapping)),
  };
}

/** Movements are printed as they come, since there may be millions. */
async function read(file: TableFile, options: InputOptions, printsMovements: boolean): Promise<Inspection> {
  const totals: Inspection['totals'] = {};
  const masterData: InputBatch[] = [];
  for await (const item of readInput(file, options)) {
    if (item.kind === 'report') return { report: item.report, totals, masterData };
    if (item.kind !== 'movements') {
      masterData.push(item);
      continue;
    }
    if (printsMovements) await print((Object.keys(totals).length === 0 ? MOVEMENTS_HEADER : '') + movementLines(item));
    for (const { type, quantity } of item.rows) totals[type] = roundQuantity((totals[type] ?? 0) + quantity);
  }
  throw new Error('The reader gave no report');
}

async function printText({ report, totals, masterData }: Inspection, wanted: InputKind | undefined): Promise<void> {
  const kind = wanted ?? (report.kinds.includes('movements') ? 'movements' : report.kinds[0]);
  const sums = Object.entries(totals).map(([type, total]) => `${type} ${total}`);
  const others = report.kinds.filter((other) => other !== kind);
  if (!report.kinds.includes(kind))
    throw new InputError(`${report.name} gives ${others.join(' and ')}, but no ${kind}`);
  if (kind !== 'movements') await print(masterTable(kind, masterData));
  else if (sums.length === 0) await print(MOVEMENTS_HEADER);
  console.error(describeReport(report).join('\n'));
  if (sums.length > 0) console.error(`Totals   ${sums.join(', ')}`);
  if (others.length > 0) console.error(`Shown    ${kind}. For the rest, add --kind ${others.join(' or --kind ')}`);
}

/** The report comes whole even where rows are rejected, since that is when it is most needed. */
function printJson({ report, totals }: Inspection, skipRejected: boolean): void {
  let error: string | undefined;
  try {
    if (!skipRejected) refuseRejected(report);
  } catch (refusal) {
    error = messageOf(refusal);
    console.error(`sparewise: ${error}`);
    process.exitCode = 2;
  }
  console.log(JSON.stringify(snakeCaseKeys({ ...report, totals, error }), null, 2));
}

async function inspect(path: string, flags: Flags): Promise<void> {
  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  const file = fileAt(path);
  const options = await inputOptions(flags);
  const found = await classifyFile(file, options.mapping);
  if (found.role === 'settings' || found.role === 'mapping') {
    console.log(JSON.stringify(await (found.role === 'settings' ? readSettings(file) : readMapping(file)), null, 2));
    return console.error(`File     ${file.name}: ${found.role}`);
  }
  if (found.role === 'ignored') console.error(`Remark   In a folder this file is passed over: ${found.reason}.`);

  const inspection = await read(file, options, !flags.json && (flags.kind ?? 'movements') === 'movements');
  const skipRejected = options.settings?.skip_rejected ?? false;
  if (flags.json) return printJson(inspection, skipRejected);
  await printText(inspection, flags.kind);
  if (!skipRejected) refuseRejected(inspection.report);
  for (const { line, cause } of inspection.report.rejected) console.error(`Rejected line ${line}: ${cause}`);
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a table in any format, settings.yaml or mapping.yaml')
    .option('--mapping <file>', 'a mapping file for columns and movement types')
    .option('--settings <file>', 'take the import settings from this settings.yaml')
    .addOption(new Option('--date-order <order>', 'what 01/02/2026 means').choices(DATE_ORDERS))
    .option('--decimal-mark <mark>', 'what 1.234 and 1,234 mean: point or comma')
    .option('--encoding <name>', 'the code page of text that is not Unicode, such as windows-1251')
    .option('--skip-rejected', 'go on without the rows that cannot be read')
    .option('--kind <kind>', 'which rows to print, where a file gives several: parts, policies, stock, ...')
    .addHelpText(
      'after',
      '\nThe rows go to stdout as clean CSV, and the report to stderr. With --json, only the report is printed.',
    )
    .action(inspect);
}
