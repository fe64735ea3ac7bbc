// Bundles every app (apps/NAME/src/main.ts) and worker (*.worker.ts) into dist/.
import { transform } from '@swc/core';
import { build } from 'esbuild';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { generateProtos } from './protos.mjs';
import { root } from './root.mjs';
import { buildWeb } from './web.mjs';

/** esbuild drops the constructor metadata that Nest injects by, so files with decorators go through swc. */
const decoratorMetadata = {
  name: 'decorator-metadata',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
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
    });
  },
};

function entryPoints() {
  const files = ['apps', 'libs'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => [folder, ...file.split(sep)].join('/')),
  );
  return files.flatMap((file) => {
    const app = /^apps\/([^/]+)\/src\/main\.ts$/.exec(file);
    if (file === 'apps/library/src/index.ts') return [{ in: file, out: 'index' }];
    if (app) return [{ in: file, out: `apps/${app[1]}` }];
    return file.endsWith('.worker.ts') ? [{ in: file, out: `workers/${basename(file, '.worker.ts')}` }] : [];
  });
}

generateProtos();
for (const folder of ['apps', 'workers', 'chunks'])
  rmSync(join(root, 'dist', folder), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: entryPoints(),
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  tsconfig: 'tsconfig.base.json',
  sourcemap: true,
  sourcesContent: false,
  plugins: [decoratorMetadata],
  logLevel: 'warning',
});
await buildWeb();
