import { createRequire } from 'node:module';

export function load(files: string[]): void {
  files.forEach((file) => createRequire(file)(file));
}
