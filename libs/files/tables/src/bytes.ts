import { InputError, messageOf, Refusal } from '@sparewise/domain';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkUnpacked, LIMITS, megabytes, tooLarge } from './limits';

export interface TableFile {
  path: string;
  /** What messages call the file. */
  name: string;
}

/** A file that exists and is within the size limit. */
export interface ByteSource extends TableFile {
  size: number;
  gzip: boolean;
  /** Its first bytes, unpacked. */
  head: Buffer;
}

/** Small enough that a block's rows die young. */
const BLOCK_BYTES = 64 * 1024;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission to read it is denied'],
  ['Z_BUF_ERROR', 'the gzip data is cut short'],
  ['Z_DATA_ERROR', 'the gzip data is damaged'],
]);

function unreadable(name: string, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  return new InputError(`${name}: ${CAUSES.get((error as NodeJS.ErrnoException).code ?? '') ?? messageOf(error)}`);
}

export async function openBytes({ path, name }: TableFile): Promise<ByteSource> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new InputError(`${name}: is ${found.isDirectory() ? 'a folder, ' : ''}not a file`);
    if (found.size > LIMITS.fileBytes) throw tooLarge(name, `is over the limit of ${megabytes(LIMITS.fileBytes)}`);
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
    const source = { path, name, size: found.size, gzip: buffer.readUInt16BE() === 0x1f8b, head: Buffer.alloc(0) };
    for await (const head of readBytes(source)) return { ...source, head };
    return source;
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** The file's bytes from the start, unpacked. */
export async function* readBytes({ path, name, gzip }: ByteSource): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { highWaterMark: BLOCK_BYTES });
  // A failure of either stream comes out of the loop below, so the callback has nothing to do.
  const gunzip = gzip ? pipeline(file, createGunzip({ chunkSize: BLOCK_BYTES }), () => undefined) : undefined;
  let unpacked = 0;
  try {
    for await (const block of (gunzip ?? file) as AsyncIterable<Buffer>) {
      unpacked += block.length;
      if (gunzip) checkUnpacked(name, gunzip.bytesWritten, unpacked, LIMITS.unpackedBytes);
      yield block;
    }
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** Gathers what cannot be streamed. `what` names the format in a refusal. */
export async function gather<T extends { length: number }>(
  source: ByteSource,
  blocks: AsyncIterable<T>,
  what: string,
  limit: number = LIMITS.documentBytes,
): Promise<T[]> {
  const gathered: T[] = [];
  let length = 0;
  for await (const block of blocks) {
    length += block.length;
    if (Math.max(source.size, length) > limit) {
      throw tooLarge(source.name, `is over the limit of ${megabytes(limit)} for ${what}`);
    }
    gathered.push(block);
  }
  return gathered;
}
