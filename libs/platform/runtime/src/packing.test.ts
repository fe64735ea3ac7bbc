import { inflateRawSync } from 'node:zlib';
import { asJson, pack, packCompact, unpack } from './packing';

const parts = Array.from({ length: 300 }, (_, at) => ({
  part: `Kugellager «${at}» 軸受 🔩`.repeat(1 + (at % 9)),
  usage: { days: [19_000 + at, -at - 1], quantities: [at / 7, 2 ** 40 + at, 1e-300] },
  // More shapes than MessagePack's table of records holds.
  attributes: { [`column ${at % 150}`]: '' },
  today: at % 2 === 0 ? { stocked: false } : null,
}));

test.each([pack, packCompact])('%p loses nothing, wherever in a buffer the bytes lie', (packer) => {
  const shifted = Buffer.concat([Buffer.alloc(3), packer(parts)]).subarray(3);
  expect(unpack(new Uint8Array(packer(parts)))).toEqual(parts);
  expect(unpack(shifted)).toEqual(parts);
  expect(unpack(packer([]))).toEqual([]);
});

test.each([pack, packCompact])('what %p gives can be had as deflated JSON', (packer) => {
  expect(inflateRawSync(asJson(packer(parts))).toString()).toBe(JSON.stringify(parts));
});
