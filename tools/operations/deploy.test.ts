import { BatchQueued, SERVICE_NAMES } from '@sparewise/contracts';
import { groupOf } from '@sparewise/platform-bus';
import { addressVariable, Config } from '@sparewise/platform-core';
import { packagePath } from '@sparewise/platform-runtime';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';

const read = (path: string) => readFileSync(packagePath(path), 'utf8');
const filesIn = (folder: string, pattern: RegExp) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => `${folder}/${file}`);
const variablesIn = (text: string) => [...new Set(text.match(/\b(SPAREWISE|KAFKA|DATABASE)_[A-Z_]*[A-Z]\b/g))];

const source = ['apps/cli', 'libs'].flatMap((folder) =>
  filesIn(folder, /^(?!testing|.*[\\/]testing).*(?<!\.test|\.fixture)\.ts$/),
);
const known = [...variablesIn(source.map(read).join('\n')), ...SERVICE_NAMES.map(addressVariable)];
const dockerfile = read('deploy/Dockerfile');
const compose = parse(read('deploy/compose.yaml'), { merge: true });
const chart = filesIn('deploy/helm', /\.(yaml|tpl)$/)
  .map(read)
  .join('\n');

test('the docs name every variable that the code reads, and no other', () => {
  const pages = ['operations', 'access', 'api'].map((page) => read(`docs/${page}.md`));
  expect(variablesIn(pages.join()).sort()).toEqual([...new Set(known)].sort());
});

test('the image and the chart set only variables that the code reads', () => {
  expect(known).toEqual(expect.arrayContaining(variablesIn(dockerfile + chart)));
});

test.each(SERVICE_NAMES)('Compose starts %s from the build, with a valid configuration', (service) => {
  const { command, environment } = compose.services[service];
  expect(command).toEqual(['node', `dist/apps/${service}.js`]);
  expect(existsSync(packagePath(command[1]))).toBe(true);
  expect(known).toEqual(expect.arrayContaining(Object.keys(environment)));
  const filled = JSON.parse(JSON.stringify(environment).replace(/\$\{.*?}/g, 'x'.repeat(16)));
  const [, port] = /SPAREWISE_GRPC_LISTEN=0\.0\.0\.0:(\d+)/.exec(dockerfile)!;
  expect(new Config(filled).addresses).toEqual(
    Object.fromEntries(SERVICE_NAMES.map((name) => [name, `${name}:${port}`])),
  );
});

test('the image copies only what exists, and does not run as root', () => {
  const copied = dockerfile.match(/^COPY --from.*/gm)!.flatMap((line) => line.match(/(?<=\/app\/)\S+/g)!);
  expect(copied.filter((path) => !existsSync(packagePath(path)))).toEqual([]);
  expect(dockerfile).toMatch(/^USER [1-9]/m);
});

test('the chart has every service, this version, the image’s ports, and the group that forecasts', () => {
  expect(Object.keys(parse(read('deploy/helm/sparewise/values.yaml')).services)).toEqual(SERVICE_NAMES);
  expect(parse(read('deploy/helm/sparewise/Chart.yaml')).appVersion).toBe(JSON.parse(read('package.json')).version);
  expect(chart.match(/(?<=containerPort: )\d+/g)!.sort()).toEqual(
    dockerfile.match(/(?<=_LISTEN=0\.0\.0\.0:)\d+/g)!.sort(),
  );
  expect(chart).toContain(`topic: {{ $kafka.prefix }}${BatchQueued.topic}\n`);
  expect(chart).toContain(`consumerGroup: {{ $kafka.prefix }}${groupOf(BatchQueued.topic, 'forecasting')}\n`);
});
