import type { ImportFilesRequest, ReadingOptions } from '@sparewise/contracts';
import { InputError, Refusal } from '@sparewise/domain';
import { LIMITS, type TableFile } from '@sparewise/files-tables';
import { createHash, type Hash } from 'node:crypto';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAX_FILES = 500;
const MAX_SET_BYTES = 4 * LIMITS.fileBytes;

export interface SpooledFile extends TableFile {
  digest: string;
}

export interface Upload {
  options: ReadingOptions;
  files: SpooledFile[];
}

const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;

/** The name is only ever shown. On disk a file goes by its number. */
async function receive(messages: AsyncIterable<ImportFilesRequest>, folder: string): Promise<Upload> {
  let options: ReadingOptions | undefined;
  const files: (TableFile & { hash: Hash; bytes: number })[] = [];
  let setBytes = 0;
  for await (const message of messages) {
    options ??= message.options;
    if (message.fileName !== '') {
      if (files.length === MAX_FILES) throw new Refusal('too-large', `An import takes at most ${MAX_FILES} files.`);
      const name = message.fileName.replace(/\p{Cc}/gu, ' ').slice(-255);
      files.push({ name, path: join(folder, String(files.length)), hash: createHash('sha256'), bytes: 0 });
    } else if (message.data.length === 0) continue;
    const file = files.at(-1);
    if (!file) throw new InputError('A file’s name must come before its bytes.');
    if ((file.bytes += message.data.length) > LIMITS.fileBytes) {
      throw new Refusal('too-large', `${file.name} is larger than the limit of ${megabytes(LIMITS.fileBytes)}.`);
    }
    if ((setBytes += message.data.length) > MAX_SET_BYTES) {
      throw new Refusal('too-large', `An import takes at most ${megabytes(MAX_SET_BYTES)}.`);
    }
    file.hash.update(message.data);
    await appendFile(file.path, message.data);
  }
  if (!options) throw new InputError('The first message must hold the options.');
  if (files.length === 0) throw new InputError('No file was sent.');
  return { options, files: files.map(({ name, path, hash }) => ({ name, path, digest: hash.digest('hex') })) };
}

/** Keeps the files of a stream on disk while `use` works on them, so that a slow sender holds no transaction open. */
export async function withUpload<Result>(
  messages: AsyncIterable<ImportFilesRequest>,
  use: (upload: Upload) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'sparewise-import-'));
  try {
    return await use(await receive(messages, folder));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
