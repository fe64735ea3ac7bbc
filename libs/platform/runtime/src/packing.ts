import { Packr } from 'msgpackr';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** A value in the form in which batches are stored, streamed and handed to worker threads. `unpack` reads both kinds. */
export type Packed<Value> = Uint8Array & { readonly packed?: Value };

const FASTEST = { level: 1 };

/** The first byte of the compact form. Deflate reserves this block type, so no deflated JSON starts with it. */
const COMPACT = 0b111;
/** That byte, and the length of the MessagePack. */
const HEADER_BYTES = 5;
/** Room beyond that length, which spares zlib a second buffer. It is also the least that zlib takes. */
const SPARE_BYTES = 64;

const messagePack = new Packr({ useRecords: true });

/** As deflated JSON. */
export function pack<Value>(value: Value): Packed<Value> {
  return deflateRawSync(JSON.stringify(value), FASTEST);
}

/**
 * As deflated MessagePack, which unpacks three times as fast where many objects are alike. Unlike JSON it keeps
 * undefined and infinite values, and it renames a key `__proto__`, so it does not suit objects keyed by users' text.
 */
export function packCompact<Value>(value: Value): Packed<Value> {
  const bytes = messagePack.pack(value);
  const header = Buffer.alloc(HEADER_BYTES, COMPACT);
  header.writeUInt32LE(bytes.length, 1);
  return Buffer.concat([header, deflateRawSync(bytes, FASTEST)]);
}

export function unpack<Value>(bytes: Packed<Value>): Value {
  if (bytes[0] !== COMPACT) return JSON.parse(inflateRawSync(bytes).toString()) as Value;
  const chunkSize = new DataView(bytes.buffer, bytes.byteOffset).getUint32(1, true) + SPARE_BYTES;
  return messagePack.unpack(inflateRawSync(bytes.subarray(HEADER_BYTES), { chunkSize })) as Value;
}

/** The same value as deflated JSON. */
export function asJson<Value>(bytes: Packed<Value>): Packed<Value> {
  return bytes[0] === COMPACT ? pack(unpack(bytes)) : bytes;
}

/** The items of all batches. It can be iterated again and again, and holds one batch unpacked at a time. */
export function unpackEach<Item>(batches: Packed<Item[]>[]): Iterable<Item> {
  return {
    *[Symbol.iterator]() {
      for (const batch of batches) yield* unpack(batch);
    },
  };
}
