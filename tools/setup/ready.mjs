// Installs and builds whatever is missing or out of date. Needs nothing but Node.js and npm.
// With --package it is npm's `prepare`, and also writes the library's types.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

const packaging = process.argv.includes('--package');

function changedAt(path) {
  const file = join(root, path);
  if (!existsSync(file)) return 0;
  const stats = statSync(file);
  const inside = stats.isDirectory() ? readdirSync(file).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

function run(label, command) {
  console.error(label);
  const { status } = spawnSync(command, { cwd: root, stdio: ['ignore', 2, 2], shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

// npm installs the build tools before `prepare`, except in a global install from git, whose flags must not be inherited.
const outdated = !packaging && changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json');
if (outdated || !existsSync(join(root, 'node_modules', 'esbuild'))) {
  run(
    'Installing packages...',
    'npm ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false --loglevel=error',
  );
}
if (changedAt('dist/.built') < Math.max(...['apps', 'libs', 'tools/setup', 'package-lock.json'].map(changedAt))) {
  run('Building...', 'node tools/setup/build.mjs');
  writeFileSync(join(root, 'dist', '.built'), '');
}
if (packaging) run('Writing types...', 'node tools/setup/types.mjs');
