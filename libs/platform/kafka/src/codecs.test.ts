import { compressFrame } from 'lz4-napi';
import { gzipSync } from 'node:zlib';
import snappy from 'snappyjs';
import { UndecodableBatch, unpackBatch } from './codecs';

const text = Buffer.from('a movement, '.repeat(1000));

test('snappy is also read bare, as librdkafka writes it', async () => {
  expect(await unpackBatch('Snappy', snappy.compress(text))).toEqual(text);
});

test.each(['GZIP', 'Snappy', 'LZ4', 'ZSTD'] as const)('bytes that are not %s are refused', async (codec) => {
  await expect(unpackBatch(codec, text)).rejects.toThrow(UndecodableBatch);
});

test.each([
  ['GZIP', gzipSync],
  ['Snappy', snappy.compress],
  ['LZ4', compressFrame],
] as const)('a %s batch past the limit is refused', async (codec, compress) => {
  await expect(unpackBatch(codec, await compress(Buffer.alloc(33 * 2 ** 20)))).rejects.toThrow('more than 32 MB');
});
