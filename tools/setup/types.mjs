// Bundles the library's declarations into dist/index.d.ts.
import { join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { root } from './root.mjs';

const bundle = await rollup({
  input: join(root, 'apps/library/src/index.ts'),
  plugins: [dts({ tsconfig: join(root, 'tsconfig.base.json') })],
  external: ['zod', 'highs', /^zod\//],
  onwarn: (warning) => {
    if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
  },
});
await bundle.write({ file: join(root, 'dist/index.d.ts'), format: 'es' });
