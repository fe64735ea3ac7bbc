// npm run bench [-- NAME ...]: runs the named benchmarks, or all of them, and prints each one's table.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Benchmark } from './benchmark';

const known = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark named ${unknown.join(', ')}. There are: ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node.js ${process.version}`);
for (const name of wanted) {
  const { run } = (await import(`./${name}.bench.ts`)) as { run: Benchmark };
  const scratch = mkdtempSync(join(tmpdir(), 'sparewise-bench-'));
  try {
    const figures = await run(scratch);
    console.log(`\n## ${name}\n\n| What | Measured | Target | Met |\n|---|---|---|---|`);
    for (const { what, measured, target = '', met } of figures) {
      console.log(`| ${what} | ${measured} | ${target} | ${met === undefined ? '' : met ? 'yes' : 'no'} |`);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
