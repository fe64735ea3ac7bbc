// A backup is one gzip stream of frames, each a 32-bit length and that many bytes. The first frame is the manifest, as
// JSON. Then come the tables in the manifest's order, each as frames of COPY text and an empty frame at its end.
import { InputError, messageOf } from '@sparewise/domain';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline as startPipeline } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';

export const FORMAT = 'sparewise-backup';
/** Rises only when the framing changes. What the tables look like is told by the migrations. */
export const FORMAT_VERSION = 1;
const MAX_FRAME_BYTES = 2 ** 24;

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  takenAt: z.iso.datetime(),
  services: z.array(
    z.object({
      name: z.string(),
      migrations: z.array(z.string()),
      tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
      /** Values are text, since they have 64 bits. */
      sequences: z.array(z.object({ name: z.string(), value: z.string() })),
    }),
  ),
});
export type Manifest = z.infer<typeof manifestSchema>;
export type ServiceContents = Manifest['services'][number];

/** A file that has been read to its end, and found whole. */
export interface BackupFile {
  path: string;
  manifest: Manifest;
}

export type TableText = AsyncIterable<Buffer>;

function frame(bytes: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

/** The file gets its name only when it is whole and on disk. Only its owner may read it. */
export async function writeBackup(path: string, manifest: Manifest, tables: AsyncIterable<TableText>): Promise<void> {
  async function* frames(): AsyncGenerator<Buffer> {
    yield frame(Buffer.from(JSON.stringify(manifest)));
    for await (const table of tables) {
      for await (const text of table)
        for (let at = 0; at < text.length; at += MAX_FRAME_BYTES) yield frame(text.subarray(at, at + MAX_FRAME_BYTES));
      yield frame(Buffer.alloc(0));
    }
  }
  const draft = `${path}.${process.pid}.part`;
  try {
    const packing = createGzip({ level: 1, chunkSize: 2 ** 18 });
    await pipeline(frames(), packing, createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** gzip's checksum is checked after the last. */
export async function* readFrames(path: string): AsyncGenerator<Buffer, void> {
  const unpacked = startPipeline(createReadStream(path), createGunzip({ chunkSize: 2 ** 18 }), () => undefined);
  let rest = Buffer.alloc(0);
  for await (const chunk of unpacked as AsyncIterable<Buffer>) {
    for (rest = Buffer.concat([rest, chunk]); rest.length >= 4;) {
      const end = 4 + rest.readUInt32BE();
      if (end > 4 + MAX_FRAME_BYTES) throw new Error('a frame is too long');
      if (end > rest.length) break;
      yield rest.subarray(4, end);
      rest = rest.subarray(end);
    }
  }
  if (rest.length > 0) throw new Error('it ends within a frame');
}

/** The next table's text. */
export async function* tableIn(frames: AsyncIterator<Buffer, void>): AsyncGenerator<Buffer> {
  for (;;) {
    const { done, value } = await frames.next();
    if (done) throw new Error('it ends within a table');
    if (value.length === 0) return;
    yield value;
  }
}

/** Reads the whole file, so that a damaged one is refused before anything is touched. */
export async function checkBackup(path: string): Promise<BackupFile> {
  try {
    let manifest: Manifest | undefined;
    let tablesEnded = 0;
    for await (const bytes of readFrames(path)) {
      manifest ??= parseManifest(path, bytes);
      if (bytes.length === 0) tablesEnded++;
    }
    if (manifest?.services.flatMap(({ tables }) => tables).length !== tablesEnded)
      throw new Error('tables are missing');
    return { path, manifest };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as { syscall?: string }).syscall) throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
    throw new InputError(`${path} is damaged, or is not a Sparewise backup: ${messageOf(error)}.`);
  }
}

function parseManifest(path: string, bytes: Buffer): Manifest {
  const json = JSON.parse(bytes.toString()) as { format?: unknown; version?: unknown };
  if (json.format === FORMAT && Number(json.version) > FORMAT_VERSION)
    throw new InputError(`${path} was made by a later release of Sparewise. Restore it with that release.`);
  const { data } = manifestSchema.safeParse(json);
  if (!data) throw new Error('it has no manifest');
  return data;
}
