import { transform } from '@swc/core';
import { build } from 'esbuild';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RUNTIME } from './projects.mjs';
import { root } from './root.mjs';
import { buildScript } from './script.mjs';
import { useVendored } from './vendor.mjs';

async function withDecoratorMetadata(path) {
  const source = readFileSync(path, 'utf8');
  if (!/^\s*@[A-Z]\w*\(/m.test(source)) return undefined;
  const { code } = await transform(source, {
    filename: path,
    sourceMaps: 'inline',
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    },
  });
  return { contents: code, loader: 'js' };
}

/** esbuild drops the constructor metadata that Nest injects by, so files with decorators go through swc. */
const decoratorMetadata = {
  name: 'decorator-metadata',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => withDecoratorMetadata(path));
  },
};

const OWN_CODE = { packages: 'external', tsconfig: 'tsconfig.base.json', sourcemap: true, sourcesContent: false };
const MODULES = { absWorkingDir: root, outdir: 'dist', format: 'esm', platform: 'node', target: 'node20' };

/** The library is made of plain modules, with no vendored package, since its caller's own copies must serve. */
export async function bundleLibrary(entryPoints, chunks) {
  const chunkNames = `${chunks}/[name]-[hash]`;
  await build({ ...MODULES, ...OWN_CODE, entryPoints, chunkNames, bundle: true, splitting: true });
}

/** Writes each program's own file in dist/, which takes the program from the script. */
async function writeStarters(entryPoints, script, loader) {
  const { metafile } = await build({ ...MODULES, entryPoints, write: false, metafile: true });
  for (const { out } of entryPoints) {
    const { exports } = metafile.outputs[`dist/${out}.js`];
    const named = exports.length > 0 ? `export const { ${exports.join(', ')} } = ` : '';
    const file = join(root, 'dist', `${out}.js`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `import { program } from '../${loader}.js';\n\n${named}program('${script}', '${out}');\n`);
  }
}

/**
 * Builds the apps into one script in the folder `chunks`, and the workers into another. So the workers share one copy
 * of each engine, which a thread then loads and compiles once.
 */
export async function bundlePrograms(entryPoints, chunks) {
  const loader = `${chunks}/scripts`;
  const buildKind = async (kind) => {
    const own = entryPoints.filter(({ out }) => out.startsWith(`${kind}/`));
    if (own.length === 0) return;
    const modules = own.map((entry) => [entry.out, `./${entry.in}`]);
    // Minifying the syntax puts constants in place of their names, which hot loops would otherwise look up.
    const options = { ...OWN_CODE, minifySyntax: true, plugins: [decoratorMetadata, useVendored] };
    await Promise.all([
      buildScript(`${chunks}/${kind}`, modules, options),
      writeStarters(own, `${chunks}/${kind}`, loader),
    ]);
  };
  await Promise.all([
    build({ ...MODULES, entryPoints: [{ in: `${RUNTIME}/src/scripts.ts`, out: loader }], bundle: true }),
    ...['apps', 'workers'].map(buildKind),
  ]);
}
