import fastify from 'fastify';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sendProblem } from './problems';
import { mountWebApp } from './web-app';

const folder = mkdtempSync(join(tmpdir(), 'sparewise-web-'));
const server = fastify().setErrorHandler((error, _, reply) => sendProblem(reply, error));

beforeAll(() => {
  mkdirSync(join(folder, 'web', 'assets'), { recursive: true });
  writeFileSync(join(folder, 'web', 'index.html'), '<meta nonce="__CSP_NONCE__">');
  writeFileSync(join(folder, 'web', 'assets', 'app-1a2b.js'), 'start()');
  writeFileSync(join(folder, 'outside.txt'), 'private');
  mountWebApp(server, join(folder, 'web'));
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(['/', '/index.html', '/w/demo/parts/A%2F1.5?tab=history'])(
  '%s is the page, under a strict policy',
  async (path) => {
    const { body, headers } = await server.inject(path);
    const policy = headers['content-security-policy'];
    expect(policy).toContain(`'nonce-${/nonce="(.+)"/.exec(body)![1]}'`);
    expect(policy).toContain("script-src 'self';");
    expect(policy).not.toMatch(/unsafe|\*|http/);
    expect((await server.inject(path)).body).not.toBe(body);
  },
);

test('an asset is cached for good, and a missing one is not the page', async () => {
  const { body, headers } = await server.inject('/assets/app-1a2b.js');
  expect([body, headers['content-type'], headers['cache-control']]).toEqual([
    'start()',
    expect.stringContaining('javascript'),
    expect.stringContaining('immutable'),
  ]);
  expect((await server.inject('/assets/app-old.js')).statusCode).toBe(404);
});

test.each(['/..%2Foutside.txt', '/assets/..%2F..%2Foutside.txt'])('%s does not leave the folder', async (path) => {
  expect((await server.inject(path)).body).not.toContain('private');
});
