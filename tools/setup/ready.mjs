// Installs and builds whatever is missing or out of date. Needs nothing but Node.js and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './root.mjs';

function changedAt(path) {
  const file = join(root, path);
  if (!existsSync(file)) return 0;
  const stats = statSync(file);
  const inside = stats.isDirectory() ? readdirSync(file).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

function refresh({ stamp, inputs, label, command }) {
  if (changedAt(stamp) >= Math.max(...inputs.map(changedAt))) return;
  console.error(label);
  const { status } = spawnSync(command, { cwd: root, stdio: ['ignore', 2, 2], shell: true });
  if (status !== 0) process.exit(status ?? 1);
  mkdirSync(dirname(join(root, stamp)), { recursive: true });
  writeFileSync(join(root, stamp), '');
}

refresh({
  stamp: 'node_modules/.sparewise-installed',
  inputs: ['package-lock.json'],
  label: 'Installing packages...',
  command: 'npm ci --include=dev --ignore-scripts --loglevel=error',
});
refresh({
  stamp: 'dist/.built',
  inputs: ['apps', 'libs', 'tools/setup', 'package-lock.json'],
  label: 'Building...',
  command: 'npm run --silent build',
});
