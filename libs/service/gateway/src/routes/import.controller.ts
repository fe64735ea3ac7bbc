import { Controller } from '@nestjs/common';
import {
  type ImportSummary,
  type IngestionServiceClient,
  IngestionServiceDefinition,
  type ReadingOptions,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { RpcClients } from '@sparewise/platform-rpc';
import { packagePath } from '@sparewise/platform-runtime';
import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Answer, Call } from '../http/call';
import { Input, Route } from '../http/route.decorator';
import { HttpRefusal } from '../http/problems';
import type { Piece } from '../http/upload';
import { present, withParsed } from './messages';

const DEMO_SOURCE = 'demo';

type Options = Partial<ReadingOptions>;

/** Large enough that a message's own cost is small beside that of its bytes. */
const MESSAGE_BYTES = 2 ** 19;

/** Joins a file's bytes, which the network hands over in small pieces. */
async function* joined(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  const held: Uint8Array[] = [];
  let size = 0;
  const take = (): Piece => {
    size = 0;
    return { data: Buffer.concat(held.splice(0)) };
  };
  for await (const piece of pieces) {
    if (size > 0 && (!piece.data || size + piece.data.length > MESSAGE_BYTES)) yield take();
    if (piece.data) {
      held.push(piece.data);
      size += piece.data.length;
    } else yield piece;
  }
  if (size > 0) yield take();
}

/** The options go in the first message, with any mapping that came before the files. */
async function* withOptions(
  pieces: AsyncIterable<Piece>,
  options: Options,
): AsyncGenerator<Piece & { options?: Options }> {
  let count = 0;
  for await (const piece of joined(pieces))
    yield count++ === 0 ? { ...piece, options: { ...options, mappingJson: piece.mapping } } : piece;
}

async function* oneFile(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  let files = 0;
  for await (const piece of pieces) {
    if (piece.fileName && ++files > 1) throw new HttpRefusal(400, 'Inspect one file at a time.');
    yield piece;
  }
}

async function* demoFiles(): AsyncGenerator<Piece> {
  const folder = packagePath('examples', 'demo');
  for (const fileName of (await readdir(folder)).filter((name) => /\.(csv|yaml)$/.test(name)).sort()) {
    yield { fileName };
    for await (const data of createReadStream(join(folder, fileName))) yield { data: data as Buffer };
  }
}

function toImport({ undoneAt, undoneBy, ...summary }: ImportSummary): Answer<'undoImport'> {
  return { ...withParsed(summary, 'reports', []), ...(undoneAt && { undoneAt, undoneBy }) };
}

@Controller()
export class ImportController {
  constructor(private readonly clients: RpcClients) {}

  private get ingestion(): IngestionServiceClient {
    return this.clients.of('ingestion', IngestionServiceDefinition);
  }

  @Route('inspectFile')
  async inspect(@Input() { params, query, body, actor, signal }: Call<'inspectFile'>): Promise<Answer<'inspectFile'>> {
    const messages = withOptions(oneFile(body.pieces), { ...params, ...query, actor });
    const found = await this.ingestion.inspectFile(messages, { signal });
    return { ...withParsed(withParsed(found, 'reports', []), 'sample', []), refusal: found.refusal || undefined };
  }

  @Route('importFiles')
  importFiles(@Input() { params, query, body, actor, signal }: Call<'importFiles'>): Promise<Answer<'importFiles'>> {
    return this.load(body.pieces, { ...params, ...query, actor }, signal);
  }

  /** Generated parts and settings must never mix with a firm's own. */
  @Route('importDemo')
  async importDemo(@Input() { params, actor, signal }: Call<'importDemo'>): Promise<Answer<'importDemo'>> {
    const { imports, sources } = await this.ingestion.getWorkspaceCounts(params);
    if (imports > 0 && sources.some((source) => source !== DEMO_SOURCE)) {
      throw new Refusal('conflict', 'This workspace holds data already. Load the demo into an empty one.');
    }
    return this.load(demoFiles(), { ...params, source: DEMO_SOURCE, actor }, signal);
  }

  @Route('listImports')
  async list(@Input() { params, query: { cursor, limit } }: Call<'listImports'>): Promise<Answer<'listImports'>> {
    const { imports, nextCursor } = await this.ingestion.listImports({ ...params, cursor, pageSize: limit });
    return { items: imports.map(toImport), nextCursor: nextCursor || undefined };
  }

  @Route('undoImport')
  async undo(@Input() { params, actor }: Call<'undoImport'>): Promise<Answer<'undoImport'>> {
    return toImport(present((await this.ingestion.undoImport({ ...params, actor })).import));
  }

  private async load(
    pieces: AsyncIterable<Piece>,
    options: Options,
    signal: AbortSignal,
  ): Promise<Answer<'importFiles'>> {
    const answer = await this.ingestion.importFiles(withOptions(pieces, options), { signal });
    const { refusal, ...result } = withParsed(answer, 'reports', []);
    if (refusal) throw new HttpRefusal(422, refusal, { reports: result.reports });
    return { ...result, import: result.import && toImport(result.import) };
  }
}
