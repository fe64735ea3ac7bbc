import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesBelow, FORECAST } from './projects.mjs';
import { root } from './root.mjs';

const SOURCE = `${FORECAST}/assembly`;
const TARGET = join(root, FORECAST, 'src', 'generated', 'assembly.ts');
/** Memory is reserved once, so there is no collector. Warning 112 is of vectors that cross to JavaScript, and none does. */
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort=', '--disableWarning', '112'];

async function compile() {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error } = await main([`${SOURCE}/index.ts`, '--baseDir', root, '--outFile', 'assembly.wasm', ...OPTIONS], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => void (binary = bytes),
  });
  if (error) throw error;
  return Buffer.from(binary);
}

/**
 * Compiles the forecast engine's AssemblyScript into a TypeScript file that holds the WebAssembly as text, so that bundles
 * and tests take it like any other source. That takes seconds, so it is done only when something has changed.
 */
export async function generateAssembly() {
  const hash = createHash('sha256');
  const inputs = [...filesBelow(SOURCE).sort(), 'tools/setup/assembly.mjs', 'node_modules/assemblyscript/package.json'];
  for (const file of inputs) hash.update(readFileSync(join(root, file)));
  const heading = `// Generated from ${SOURCE}, at ${hash.digest('hex')}.\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(heading)) return;
  const text = (await compile()).toString('base64');
  mkdirSync(dirname(TARGET), { recursive: true });
  writeFileSync(TARGET, `${heading}export const ASSEMBLY: string = '${text}';\n`);
}
