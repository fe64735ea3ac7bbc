// A data folder, kept as one file by the build. Unpacking it takes a small part of the time of `initdb` and the migrations.
import {
  chownSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { inflateSync, deflateSync } from 'node:zlib';
import type { Account } from './account';

/** A folder has no content. A file's content lacks the zeros at its end, which are most of the write-ahead log. */
interface Entry {
  path: string;
  size: number;
  content?: Buffer;
}

const INFLATE_CHUNK_BYTES = 2 ** 25;
/** It names the folders of the machine that made the template. */
const COMMAND_LINE = 'postmaster.opts';

function entryOf(data: string, path: string): Entry {
  if (statSync(join(data, path)).isDirectory()) return { path, size: 0 };
  const bytes = readFileSync(join(data, path));
  return { path, size: bytes.length, content: bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1) };
}

export function packTemplate(data: string, file: string): void {
  const entries = readdirSync(data, { recursive: true, encoding: 'utf8' })
    .filter((path) => path !== COMMAND_LINE)
    .sort()
    .map((path) => entryOf(data, path));
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, deflateSync(serialize(entries)));
  renameSync(`${file}.${process.pid}`, file);
}

export function unpackTemplate(file: string, data: string, owner?: Account): void {
  const entries = deserialize(inflateSync(readFileSync(file), { chunkSize: INFLATE_CHUNK_BYTES })) as Entry[];
  for (const { path, size, content } of entries) {
    const target = join(data, path);
    if (content) writeFileSync(target, content, { mode: 0o600 });
    else mkdirSync(target, { mode: 0o700 });
    if (content && content.length < size) truncateSync(target, size);
    if (owner) chownSync(target, owner.uid, owner.gid);
  }
}
