import { InputError } from '@sparewise/domain';
import { EXPORT_FORMAT_NAMES, exportFormat, readPlanFolder } from '@sparewise/files-export';
import { type Command, Option } from 'commander';
import { createWriteStream, existsSync, statSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { addConnectionOptions, type ConnectionOptions, keepsState } from '../connection/connect';
import { withExistingState } from '../connection/existing-state';
import { checkWritable } from '../folders';

interface Options extends ConnectionOptions {
  format: string;
  changes?: boolean;
  source?: string;
  out?: string;
  json?: boolean;
}

const STDOUT = '-';

function checkOrigin(folder: string | undefined, options: Options): void {
  if ((folder !== undefined) === keepsState(options)) {
    throw new InputError(
      'Name either the folder that `sparewise plan` wrote, or a workspace with --state or --server.',
    );
  }
  if (folder !== undefined && options.source !== undefined) {
    throw new InputError('A plan’s folder does not know the sources. For --source, export with --state or --server.');
  }
  if (options.out === STDOUT && options.json)
    throw new InputError('--json and --out - both need stdout. Keep one of them.');
}

function targetOf(folder: string | undefined, { out, format }: Options): string {
  const { fileName } = exportFormat(format);
  if (out === STDOUT) return out;
  const isFolder = out === undefined || /[/\\]$/.test(out) || (existsSync(out) && statSync(out).isDirectory());
  const file = isFolder ? join(out ?? '.', fileName) : out;
  checkWritable('--out', dirname(file));
  if (folder !== undefined && ['policies.csv', 'changes.csv'].some((name) => resolve(folder, name) === resolve(file))) {
    throw new InputError(`--out would overwrite ${file}, which the export is made from.`);
  }
  return file;
}

/** The file gets its name only when it is whole, so that an ERP never picks up half of one. */
async function save(bytes: AsyncIterable<Uint8Array>, file: string): Promise<void> {
  if (file === STDOUT) {
    return pipeline(bytes, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  const draft = `${file}.${process.pid}.part`;
  await mkdir(dirname(file), { recursive: true });
  try {
    await pipeline(bytes, createWriteStream(draft));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

async function run(folder: string | undefined, options: Options): Promise<void> {
  const { format, changes = false, source } = options;
  checkOrigin(folder, options);
  const file = targetOf(folder, options);
  if (folder !== undefined) {
    await save(exportFormat(format).write(readPlanFolder(folder, { onlyChanges: changes })), file);
  } else {
    const query = new URLSearchParams({ format, changes: String(changes), ...(source && { source }) });
    await withExistingState(options, async (api) => save(await api.open(`/export?${query}`), file));
  }
  if (file === STDOUT) return;
  const wrote = `Wrote ${changes ? 'the changed' : 'all'} policies to ${file} (${exportFormat(format).title}).`;
  console.log(options.json ? JSON.stringify({ file: resolve(file), format, changes }, null, 2) : wrote);
}

export function define(command: Command): void {
  command
    .argument('[folder]', 'the output folder of a plan, in place of --state or --server')
    .addOption(new Option('--format <name>', 'the ERP to write for').choices(EXPORT_FORMAT_NAMES).makeOptionMandatory())
    .option('--changes', 'only the policies that changed')
    .option('--source <name>', 'only this ERP’s parts and sites, by its own numbers and in its own units')
    .option('--out <path>', 'a file, a folder, or - for stdout (default: the current folder)');
  addConnectionOptions(command).action(run);
}
