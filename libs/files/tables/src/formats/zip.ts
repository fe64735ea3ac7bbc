import { crc32, inflateRawSync } from 'node:zlib';
import { checkUnpacked, LIMITS } from '../limits';

interface ZipEntry {
  path: string;
  deflated: boolean;
  checksum: number;
  packedBytes: number;
  bytes: number;
  offset: number;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const IN_ZIP64_FIELD = 0xffff_ffff;

/** Streaming writers put sizes and offsets in the zip64 extra field, however small they are. */
function widen(narrow: number[], extra: Buffer): number[] {
  let at = 0;
  while (at < extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let next = at - 4;
  return narrow.map((value) => (value === IN_ZIP64_FIELD ? Number(extra.readBigUInt64LE((next += 8))) : value));
}

function* directory(zip: Buffer): Generator<ZipEntry> {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error('it is cut short');
  let at = zip.readUInt32LE(end + 16);
  if (at === IN_ZIP64_FIELD) at = Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48));
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const pathEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = pathEnd + zip.readUInt16LE(at + 30);
    const narrow = [24, 20, 42].map((field) => zip.readUInt32LE(at + field));
    const [bytes, packedBytes, offset] = widen(narrow, zip.subarray(pathEnd, extraEnd));
    const path = zip
      .toString('utf8', at + 46, pathEnd)
      .replaceAll('\\', '/')
      .replace(/^\//, '')
      .toLowerCase();
    yield {
      path,
      deflated: zip.readUInt16LE(at + 10) !== 0,
      checksum: zip.readUInt32LE(at + 16),
      packedBytes,
      bytes,
      offset,
    };
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
}

function inflate(zip: Buffer, { path, deflated, checksum, packedBytes, bytes, offset }: ZipEntry): Buffer {
  const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
  const packed = zip.subarray(start, start + packedBytes);
  const data = deflated ? inflateRawSync(packed, { maxOutputLength: bytes + 1, chunkSize: bytes + 64 }) : packed;
  if (data.length !== bytes || crc32(data) !== checksum) throw new Error(`${path} fails its checksum`);
  return data;
}

/**
 * The wanted files of a zip archive, by lower-case path. Their declared sizes are checked before anything is
 * unpacked, and unpacking stops at the declared size, so a bomb gains nothing by lying.
 */
export function unzip(name: string, zip: Buffer, wanted: RegExp): Map<string, Buffer> {
  const entries = [...directory(zip)].filter(({ path }) => wanted.test(path));
  const unpacked = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  checkUnpacked(name, zip.length, unpacked, LIMITS.workbookUnpackedBytes);
  return new Map(entries.map((entry) => [entry.path, inflate(zip, entry)]));
}
