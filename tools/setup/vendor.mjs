// Loaded from node_modules, file by file, the packages that every start needs take a second. So each group of them
// becomes one script in dist/vendor, whose compiled code can be kept. Other packages are loaded when first used.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { filesBelow } from './projects.mjs';
import { root } from './root.mjs';
import { buildScript } from './script.mjs';

/** Packages that import each other must be in one group. A worker thread needs only the small ones. */
const GROUPS = {
  zod: ['zod'],
  yaml: ['yaml'],
  msgpack: ['msgpackr'],
  protobuf: ['@bufbuild/protobuf'],
  server: [
    ...[
      '@nestjs/common',
      '@nestjs/core',
      '@nestjs/microservices',
      '@nestjs/platform-fastify',
      'reflect-metadata',
      'rxjs',
    ],
    ...['fastify', '@fastify/busboy', '@fastify/send', 'cookie', '@grpc/grpc-js', 'nice-grpc'],
    ...['typeorm', 'pg', 'pg-copy-streams', 'pino'],
  ],
};

const FOLDER = join(root, 'dist', 'vendor');
const nameIn = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const groupOf = (specifier) => Object.keys(GROUPS).find((group) => GROUPS[group].includes(nameIn(specifier)));
const packageFolderOf = (file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** An esbuild plugin that sends our own imports of those packages to their scripts. */
export const useVendored = {
  name: 'use-vendored',
  setup(bundler) {
    bundler.onResolve(
      { filter: /^[\w@]/ },
      ({ path }) => groupOf(path) && { path: `vendored:${groupOf(path)}:${path}`, external: true },
    );
  },
};

/** A package comes with what it depends on. Its optional peers, such as TypeORM's other drivers, stay outside. */
const withoutPeers = {
  name: 'without-peers',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w@]/ }, ({ path, importer }) => {
      const owner = packageFolderOf(importer);
      if (!owner || isBuiltin(path) || groupOf(path)) return undefined;
      const { name, dependencies = {} } = manifestOf(owner);
      return nameIn(path) === name || nameIn(path) in dependencies ? undefined : { external: true };
    });
  },
};

function importedSpecifiers() {
  const sources = ['apps', 'libs'].flatMap(filesBelow).filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file));
  const importsOf = (file) =>
    readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import |import\()['"]([\w@][^'"]*)['"]/g);
  return [...new Set(sources.flatMap((file) => [...importsOf(file)].map(([, specifier]) => specifier)))].sort();
}

/** The licences of the packages among these files, which ask to be kept with their code. */
function noticesFor(files) {
  return [...new Set(files.flatMap((file) => packageFolderOf(file) ?? []))].sort().map((place) => {
    const folder = join(root, place);
    const { name, version, license } = manifestOf(folder);
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  });
}

function buildGroup(group, specifiers) {
  const modules = specifiers.filter((each) => groupOf(each) === group).map((each) => [each, each]);
  return buildScript(`vendor/${group}`, modules, {
    // Its native part takes longer to load than it saves.
    define: { 'process.env.MSGPACKR_NATIVE_ACCELERATION_DISABLED': '"true"' },
    minifyWhitespace: true,
    plugins: [withoutPeers],
  });
}

/** Does nothing where the scripts are up to date, so that their compiled code lasts from build to build. */
export async function buildVendor() {
  const specifiers = importedSpecifiers().filter(groupOf);
  const inputs = [
    readFileSync(join(root, 'package-lock.json')),
    readFileSync(new URL(import.meta.url)),
    readFileSync(new URL('script.mjs', import.meta.url)),
    specifiers.join(),
  ];
  const stamp = createHash('sha256').update(inputs.join()).digest('hex').slice(0, 12);
  if (existsSync(join(FOLDER, stamp))) return;
  rmSync(FOLDER, { recursive: true, force: true });
  const files = await Promise.all(Object.keys(GROUPS).map((group) => buildGroup(group, specifiers)));
  writeFileSync(join(FOLDER, 'LICENSES.txt'), noticesFor(files.flat()).join(`\n${'-'.repeat(80)}\n`));
  writeFileSync(join(FOLDER, stamp), '');
}
