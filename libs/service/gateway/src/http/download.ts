import type { FastifyReply } from 'fastify';
import { Readable } from 'node:stream';

/** A download holds a database connection in the service behind, so one that nobody reads is cut. */
const SILENCE_MS = 120_000;

export interface Download {
  /** Our own name for the file, never a user's. */
  fileName: string;
  contentType: string;
  content: string | AsyncIterable<string | Uint8Array>;
}

/** Waits for the first item, so that a refusal is thrown here, while it can still be answered as one. */
export async function started<Item>(items: AsyncIterable<Item>): Promise<AsyncIterable<Item>> {
  const iterator = items[Symbol.asyncIterator]();
  const first = await iterator.next();
  return (async function* () {
    try {
      for (let next = first; !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  })();
}

/** A failure after the first bytes cuts the connection, so that half a file never passes for a whole one. */
export async function sendDownload(
  reply: FastifyReply,
  { fileName, contentType, content }: Download,
): Promise<FastifyReply> {
  const body = typeof content === 'string' ? content : Readable.from(await started(content), { objectMode: false });
  reply.raw.setTimeout(SILENCE_MS, () => reply.raw.destroy());
  return reply.type(contentType).header('content-disposition', `attachment; filename="${fileName}"`).send(body);
}
