import { type FileReport, InputError, messageOf, Refusal } from '@sparewise/domain';
import { randomBytes } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';

interface Body {
  type: string;
  chunks: Iterable<string | Buffer> | AsyncIterable<string | Buffer>;
}

/** Each takes a database session, and opening one costs more than a small file does. */
const DOWNLOADS_AT_ONCE = 3;

/** The gateway is away, or a service behind it is. Asking again may succeed. */
export class Unavailable extends Error {}

/** An import that was refused, with how each of its files was read. */
export class ImportRefused extends InputError {
  constructor(
    message: string,
    readonly reports: FileReport[],
  ) {
    super(message);
  }
}

/** The REST API of one workspace. Paths follow `/v1/workspaces/NAME`. It sets no time limit: a large import takes long. */
export class ApiClient {
  constructor(
    private readonly server: string,
    private readonly token: string,
    readonly workspace: string,
  ) {}

  async json<Result>(method: string, path: string, data?: unknown): Promise<Result> {
    const body = data === undefined ? undefined : { type: 'application/json', chunks: [JSON.stringify(data)] };
    return parse(await this.send(method, path, body));
  }

  async upload<Result>(path: string, files: string[], mapping?: object): Promise<Result> {
    const boundary = randomBytes(18).toString('hex');
    return parse(
      await this.send('POST', path, {
        type: `multipart/form-data; boundary=${boundary}`,
        chunks: multipart(files, boundary, mapping),
      }),
    );
  }

  /** The answer's bytes as they arrive. */
  open(path: string, method = 'GET'): Promise<IncomingMessage> {
    return this.send(method, path);
  }

  /** Saves each path's answer as a file. Only when all are whole does any get its name. */
  async download(files: [path: string, file: string][]): Promise<void> {
    const draft = (file: string): string => `${file}.${process.pid}.part`;
    const waiting = files.values();
    const saving = Array.from({ length: DOWNLOADS_AT_ONCE }, async () => {
      for (const [path, file] of waiting) await pipeline(await this.open(path), createWriteStream(draft(file)));
    });
    try {
      await Promise.allSettled(saving);
      await Promise.all(saving);
      for (const [, file] of files) await rename(draft(file), file);
    } finally {
      await Promise.all(files.map(([, file]) => rm(draft(file), { force: true })));
    }
  }

  private async send(method: string, path: string, body?: Body): Promise<IncomingMessage> {
    const url = new URL(
      `${this.server.replace(/\/+$/, '')}/v1/workspaces/${encodeURIComponent(this.workspace)}${path}`,
    );
    const headers = { authorization: `Bearer ${this.token}`, ...(body && { 'content-type': body.type }) };
    const request = (url.protocol === 'https:' ? https : http).request(url, { method, headers, agent: false });
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const fail = (error: unknown): void =>
        reject(new Unavailable(`No answer from ${url.origin}: ${messageOf(error)}`));
      request.on('response', resolve).on('error', fail);
      if (body) pipeline(body.chunks, request).catch(fail);
      else request.end();
    });
    if ((response.statusCode ?? 500) >= 300) throw await problemOf(response);
    return response;
  }
}

async function parse<Result>(response: IncomingMessage): Promise<Result> {
  return JSON.parse((await text(response)) || 'null') as Result;
}

async function problemOf(response: IncomingMessage): Promise<Error> {
  const status = response.statusCode ?? 500;
  const problem = await parse<{ detail?: string; reports?: FileReport[] } | null>(response).catch(() => null);
  const message = problem?.detail ?? `The server answered ${status} ${response.statusMessage}.`;
  if (status === 401)
    return new InputError('The server did not accept the token. Set SPAREWISE_TOKEN to its token or to an API key.');
  if ([429, 502, 503, 504].includes(status)) return new Unavailable(message);
  if (status === 404) return new Refusal('not-found', message);
  if (problem?.reports) return new ImportRefused(message, problem.reports);
  return status < 500 ? new InputError(message) : new Error(message);
}

async function* multipart(files: string[], boundary: string, mapping?: object): AsyncGenerator<string | Buffer> {
  if (mapping)
    yield `--${boundary}\r\nContent-Disposition: form-data; name="mapping"\r\n\r\n${JSON.stringify(mapping)}\r\n`;
  for (const file of files) {
    const name = basename(file).replace(/["\\\r\n]/g, encodeURIComponent);
    yield `--${boundary}\r\nContent-Disposition: form-data; name="files"; filename="${name}"\r\nContent-Type: application/octet-stream\r\n\r\n`;
    yield* createReadStream(file, { highWaterMark: 2 ** 18 });
    yield '\r\n';
  }
  yield `--${boundary}--\r\n`;
}
