// What a project's folder holds to be built. The build and Nx both go by this.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { root } from './root.mjs';

export const CONTRACTS = 'libs/contracts';
export const CLI = 'apps/cli';
export const FORECAST = 'libs/engine/forecast';
export const RUNTIME = 'libs/platform/runtime';
export const WEB = 'apps/web';
export const LIBRARY = 'apps/library';
/** The projects whose build writes source, which the others need before they can be built or checked. */
export const GENERATORS = [CONTRACTS, FORECAST];

/** The paths of all files below a folder, from the repository's root. */
export function filesBelow(folder) {
  return readdirSync(join(root, folder), { recursive: true }).map((file) => [folder, ...file.split(sep)].join('/'));
}

export function projectFolders() {
  return ['apps', 'libs'].flatMap(filesBelow).flatMap((file) => /^(.+)\/project\.json$/.exec(file)?.[1] ?? []);
}

/**
 * A project's bundles: its app (src/main.ts), its workers (*.worker.ts), and the programs that the build runs last
 * (*.setup.ts). `out` is the name within dist/.
 */
export function entryPointsOf(folder) {
  if (!/^(apps|libs)\//.test(folder)) return [];
  const main = `${folder}/src/main.ts`;
  const endingIn = (ending, place) =>
    filesBelow(folder)
      .filter((file) => file.endsWith(ending))
      .map((file) => ({ in: file, out: `${place}/${basename(file, ending)}` }));
  const workers = endingIn('.worker.ts', 'workers');
  if (folder === LIBRARY) return [{ in: `${folder}/src/index.ts`, out: 'index' }, ...workers];
  const app = existsSync(join(root, main)) ? [{ in: main, out: `apps/${basename(folder)}` }] : [];
  return [...app, ...workers, ...endingIn('.setup.ts', 'apps')];
}

/** Where the shared code of a project that is built alone goes, within dist/. */
export function chunksOf(folder) {
  return `chunks/${folder.replaceAll('/', '-')}`;
}

/** All that building the project writes. No two projects share a path, so each can be cached alone. */
export function outputsOf(folder) {
  if (GENERATORS.includes(folder)) return [`${folder}/src/generated`];
  if (folder === RUNTIME) return ['dist/vendor'];
  if (folder === WEB) return ['dist/web'];
  const bundles = entryPointsOf(folder).flatMap(({ out }) => [`${out}.js`, `${out}.js.map`]);
  if (folder === CLI) bundles.push('postgres');
  return bundles.length > 0 ? [...bundles, chunksOf(folder)].map((path) => `dist/${path}`) : [];
}
