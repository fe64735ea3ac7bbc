import { packagePath } from '@sparewise/platform-runtime';
import { eventually } from '@sparewise/platform-testing';
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { launch, readCsv, succeed, useScratch } from '../../apps/cli/src/cli.fixture';

const at = useScratch();
const run = (command, args, cwd) => promisify(execFile)(command, args, { cwd, maxBuffer: 2 ** 26 });
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
const installed = (...path) => at('app', 'node_modules', 'sparewise', ...path);
const asUser = () => ({ ...NOBODY, bin: installed('bin', 'sparewise'), cwd: at('work') });

// Packing builds, so it works on a copy, and leaves alone the bundles that other tests are running.
beforeAll(async () => {
  for (const name of readdirSync(packagePath())) {
    if (!['node_modules', 'dist', 'out', '.git', '.cache', '.nx'].includes(name))
      cpSync(packagePath(name), at('source', name), { recursive: true, preserveTimestamps: true });
  }
  symlinkSync(packagePath('node_modules'), at('source', 'node_modules'));
  for (const folder of ['app', 'work']) mkdirSync(at(folder));
  chmodSync(at(), 0o755);
  chmodSync(at('work'), 0o777);
  await run('npm', ['pack', '--pack-destination', at('app')], at('source'));
  const [tarball] = readdirSync(at('app'));
  writeFileSync(at('app', 'package.json'), '{ "type": "module" }');
  await run('npm', ['install', '--prefer-offline', '--ignore-scripts', `./${tarball}`], at('app'));
}, 600_000);

test('the packed command plans for an ordinary user', async () => {
  await succeed(['plan', installed('examples', 'demo'), '--out', 'plan'], asUser());
  expect(readCsv(at('work', 'plan', 'policies.csv'))).toHaveLength(1500);
});

test('the packed command serves the web app', async () => {
  const server = launch(['serve', '--state', 'state', '--port', '0', '--json'], asUser());
  try {
    const { url } = await eventually(() => JSON.parse(server.printed.stdout));
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
  } finally {
    server.child.kill();
    await server.ended;
  }
});

test('the example in docs/library.md compiles against the packed types, and runs', async () => {
  const example = /```ts\n(.*?)```/s.exec(readFileSync(packagePath('docs', 'library.md'), 'utf8'))[1];
  writeFileSync(
    at('app', 'example.ts'),
    `${example}\n// @ts-expect-error\nexport const wrong = () => plan(parts, { strategy: 'best' });\n`,
  );
  await run(
    process.execPath,
    [packagePath('node_modules', 'typescript', 'bin', 'tsc'), '--strict', '--module', 'nodenext', 'example.ts'],
    at('app'),
  );
  expect((await run(process.execPath, ['example.js'], at('app'))).stdout).toContain('stocked: true');
});
