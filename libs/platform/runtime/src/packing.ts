import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** A value as deflated JSON: how batches are stored, streamed and handed to worker threads. */
export type Packed<Value> = Uint8Array & { readonly packed?: Value };

export function pack<Value>(value: Value): Packed<Value> {
  return deflateRawSync(JSON.stringify(value), { level: 1 });
}

export function unpack<Value>(bytes: Packed<Value>): Value {
  return JSON.parse(inflateRawSync(bytes).toString()) as Value;
}

/** The items of all batches. It can be iterated again and again, and holds one batch unpacked at a time. */
export function unpackEach<Item>(batches: Packed<Item[]>[]): Iterable<Item> {
  return {
    *[Symbol.iterator]() {
      for (const batch of batches) yield* unpack(batch);
    },
  };
}
