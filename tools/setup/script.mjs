// Builds a script in the form that libs/platform/runtime/src/scripts.ts loads.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { root } from './root.mjs';

const NO_STAMP = '-'.repeat(12);

/** Writes dist/NAME.js from `modules`, each a name and what to import for it. Gives the files that went into it. */
export async function buildScript(name, modules, { define, ...options }) {
  const entries = modules.map(([key, specifier]) => `'${key}': () => require('${specifier}')`);
  const { metafile, outputFiles } = await build({
    absWorkingDir: root,
    stdin: { contents: `module.exports = { ${entries} };`, resolveDir: root },
    outfile: `dist/${name}.js`,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__fileUrl', ...define },
    banner: {
      js: `// ${NO_STAMP}\n(function (module, require, __filename, __dirname, __fileUrl) {`,
    },
    footer: { js: '})' },
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  });
  for (const { path, text } of outputFiles) {
    const stamp = createHash('sha256').update(text).digest('hex').slice(0, NO_STAMP.length);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(`// ${NO_STAMP}\n`, `// ${stamp}\n`));
  }
  return Object.keys(metafile.inputs);
}
