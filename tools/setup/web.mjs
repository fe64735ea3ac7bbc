// Bundles the web app into dist/web: index.html, and under assets/ files whose names change with their content.
import { build } from 'esbuild';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

const PLACEHOLDER = /\{\{(.+?)}}/g;

/** The app shares the report's wording, and none of the report's CSV writing, which needs Node.js. */
const withoutFileAccess = {
  name: 'without-file-access',
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:|@sparewise\/files-tables$)/ }, () => ({ external: true, sideEffects: false }));
    bundler.onEnd(({ metafile }) => {
      const needed = Object.values(metafile?.outputs ?? {}).flatMap(({ imports }) =>
        imports.filter((each) => each.external),
      );
      return {
        errors: needed.map(({ path }) => ({ text: `The web app uses ${path}, which cannot run in a browser.` })),
      };
    });
  },
};

/** The entry points are the files of apps/web/src that index.html names in double braces. */
export async function buildWeb() {
  const page = readFileSync(join(root, 'apps/web/index.html'), 'utf8');
  const source = (name) => `apps/web/src/${name}`;
  rmSync(join(root, 'dist/web'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [...page.matchAll(PLACEHOLDER)].map(([, name]) => source(name)),
    outdir: 'dist/web/assets',
    entryNames: '[name]-[hash]',
    loader: { '.woff2': 'file', '.svg': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    legalComments: 'linked',
    tsconfig: 'apps/web/tsconfig.json',
    metafile: true,
    plugins: [withoutFileAccess],
    logLevel: 'warning',
  });
  const urlOf = (name) =>
    Object.entries(metafile.outputs)
      .find(([, { inputs }]) => source(name) in inputs)[0]
      .replace('dist/web', '');
  writeFileSync(
    join(root, 'dist/web/index.html'),
    page.replace(PLACEHOLDER, (_, name) => urlOf(name)),
  );
}
