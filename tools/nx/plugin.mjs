// Gives each project its Nx targets and its edges in the graph, so a project.json needs only a name and tags.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { GENERATORS, outputsOf, RUNTIME, WEB } from '../setup/projects.mjs';
import { root } from '../setup/root.mjs';

const GENERATED = { projects: ['contracts', 'engine-forecast'], target: 'build' };
const TEST_FILE = /\.(test|fixture)\.ts$/;

/** The tests of these need no bundle, and reach no further than these folders. */
const PURE = ['libs/domain', 'libs/engine', 'libs/files', 'tools/generator'];

function buildTarget(folder) {
  return {
    command: `node tools/setup/build.mjs ${folder}`,
    dependsOn: GENERATORS.includes(folder) ? [] : [GENERATED, '^build'],
    // The vendored scripts hold whatever any project imports from their packages.
    inputs: [...(folder === RUNTIME ? ['{workspaceRoot}/{apps,libs}/**/*.ts'] : ['source', '^source']), 'toolchain'],
    outputs: outputsOf(folder).map((path) => `{workspaceRoot}/${path}`),
  };
}

/** Tests may import across layers and start the built commands, so their inputs go beyond the graph. */
function testTarget(folder) {
  const pure = PURE.some((prefix) => folder.startsWith(prefix));
  const reach = pure ? [...PURE, 'libs/platform/runtime'] : ['apps', 'libs', 'tools', 'bin', 'docs', 'deploy'];
  const nested = folder === 'tools' ? ' --testPathIgnorePatterns tools/generator/' : '';
  return {
    command: `jest --roots ${folder}${nested}`,
    dependsOn: [{ projects: pure ? ['platform-postgres'] : ['*'], target: 'build' }],
    inputs: [...[...reach, 'examples'].map((path) => `{workspaceRoot}/${path}/**/*`), 'toolchain', { env: 'CI' }],
    parallelism: false,
  };
}

function targetsOf(folder) {
  const hasTests = readdirSync(join(root, folder), { recursive: true }).some((file) => file.endsWith('.test.ts'));
  const checked = { dependsOn: [GENERATED], inputs: ['default', '^source', 'toolchain'] };
  const targets = {
    lint: { ...checked, command: `eslint --max-warnings 0 ${folder} && oxlint ${folder}` },
    typecheck: { ...checked, command: folder === WEB ? `tsc -p ${WEB}` : `node tools/nx/typecheck.mjs ${folder}` },
    ...(outputsOf(folder).length > 0 && { build: buildTarget(folder) }),
    ...(hasTests && { test: testTarget(folder) }),
  };
  return Object.fromEntries(Object.entries(targets).map(([name, target]) => [name, { ...target, cache: true }]));
}

export const name = 'sparewise-projects';

export const createNodes = [
  '{apps,libs,tools}/**/project.json',
  (files) => files.map((file) => [file, { projects: { [dirname(file)]: { targets: targetsOf(dirname(file)) } } }]),
];

/** Nx's own analysis would count the imports of tests, which cross layers and would close circles. */
export function createDependencies(_options, { projects, filesToProcess }) {
  const { paths } = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;
  const projectAt = new Map(Object.entries(projects).map(([project, { root: folder }]) => [folder, project]));
  const projectOf = (alias) => paths[alias] && projectAt.get(paths[alias][0].replace(/^\.\/|\/src\/.*$/g, ''));
  return Object.entries(filesToProcess.projectFileMap).flatMap(([source, files]) =>
    files
      .filter(({ file }) => /\.tsx?$/.test(file) && !TEST_FILE.test(file) && existsSync(join(root, file)))
      .flatMap(({ file }) =>
        [...readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import\()'(@sparewise\/[^']+)'/g)]
          .map(([, alias]) => ({ source, target: projectOf(alias), sourceFile: file, type: 'static' }))
          .filter(({ target }) => target && target !== source),
      ),
  );
}
