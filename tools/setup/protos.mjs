import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { root } from './root.mjs';

/** Writes the TypeScript for every .proto file to libs/contracts/src/generated, with an index of all of it. */
export function generateProtos() {
  const contracts = join(root, 'libs', 'contracts');
  const generated = join(contracts, 'src', 'generated');
  const buf = createRequire(import.meta.url).resolve('@bufbuild/buf/bin/buf');
  execFileSync(process.execPath, [buf, 'generate'], { cwd: contracts, stdio: 'inherit' });
  const files = readdirSync(generated, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const lines = files.sort().map((file) => `export * from './${file.slice(0, -3).replaceAll(sep, '/')}';\n`);
  // Every file with a stream declares this type, so the index has to pick one.
  lines.push("export type { ServerStreamingMethodResult } from './sparewise/platform/v1/platform';\n");
  writeFileSync(join(generated, 'index.ts'), lines.join(''));
}
