import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside the installed package, from a bundle and from the source alike. */
export function packagePath(...segments: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...segments);
}

/** The bundle built from `NAME.worker.ts`. */
export function workerPath(name: string): string {
  return packagePath('dist', 'workers', `${name}.js`);
}
