import { eventually } from '@sparewise/platform-testing';
import fastify from 'fastify';
import { EventEmitter, once } from 'node:events';
import { sendDownload } from './download';

let content: AsyncIterable<string>;
let url: string;
const server = fastify({ forceCloseConnections: true });
server.get('/', (_, reply) => sendDownload(reply, { fileName: 'a.csv', contentType: 'text/csv', content }));

beforeAll(async () => (url = await server.listen({ host: '127.0.0.1', port: 0 })));
afterAll(() => server.close());

test('a file that fails half way does not pass for a whole one', async () => {
  const client = new EventEmitter();
  content = (async function* () {
    yield 'part,site\n';
    await once(client, 'reading');
    throw new Error('The service went away.');
  })();
  const response = await fetch(url);
  client.emit('reading');
  await expect(response.text()).rejects.toThrow('terminated');
});

test('an empty piece does not end the file', async () => {
  content = (async function* () {
    yield* ['a\n', '', '', 'b\n'];
  })();
  expect(await (await fetch(url)).text()).toBe('a\nb\n');
});

test('the source is closed when the client leaves', async () => {
  let closed = false;
  content = (async function* () {
    try {
      for (;;) yield 'row\n'.repeat(10_000);
    } finally {
      closed = true;
    }
  })();
  await (await fetch(url)).body!.cancel();
  await eventually(() => expect(closed).toBe(true));
});
