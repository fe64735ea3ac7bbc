import fc from 'fast-check';
import { PassThrough } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { Upload } from './upload';

const start = (name) => `--edge\r\nContent-Disposition: form-data; name="files"; filename="${name}"\r\n\r\n`;

function openUpload() {
  const request = Object.assign(new PassThrough(), {
    headers: { 'content-type': 'multipart/form-data; boundary=edge' },
  });
  return { request, pieces: new Upload(request as never, 100).pieces };
}

async function filesIn(pieces) {
  const files = [];
  for await (const { fileName, data } of pieces) {
    if (fileName) files.push('');
    else files[files.length - 1] += data.toString();
  }
  return files;
}

afterEach(() => jest.useRealTimers());

test('files come out as they went in, wherever the network cuts the body', async () => {
  const content = fc
    .array(fc.constantFrom('a', '\r\n', '--', 'edg', '\n', 'x'.repeat(9000)))
    .map((bits) => bits.join(''));
  const property = fc.asyncProperty(
    fc.array(content, { minLength: 1 }),
    fc.integer({ min: 40, max: 70_000 }),
    async (files, size) => {
      const { request, pieces } = openUpload();
      const body = `${files.map((text, at) => `${start(`${at}.csv`)}${text}\r\n`).join('')}--edge--\r\n`;
      for (let at = 0; at < body.length; at += size) request.write(body.slice(at, at + size));
      request.end();
      expect(await filesIn(pieces)).toEqual(files);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('the body is read no faster than its pieces are taken', async () => {
  const { request, pieces } = openUpload();
  request.write(`${start('a.csv')}date,part`);
  await pieces.next();
  for (let count = 0; count < 100; count++) {
    request.write('x'.repeat(2 ** 16));
    await turn();
  }
  expect(request.writableLength).toBeGreaterThan(80 * 2 ** 16);
});

test('a client that falls silent is given up, but a slow reader is not', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
  const { request, pieces } = openUpload();
  request.write(`${start('a.csv')}date,part`);
  await pieces.next();
  jest.advanceTimersByTime(600_000);
  expect(String((await pieces.next()).value.data)).toBe('date,part');
  const waiting = expect(pieces.next()).rejects.toMatchObject({ status: 408 });
  await jest.advanceTimersByTimeAsync(60_000);
  await waiting;
});
