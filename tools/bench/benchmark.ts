import { packagePath } from '@sparewise/platform-runtime';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** One line of a benchmark's table. */
export interface Figure {
  what: string;
  measured: string;
  target?: string;
  met?: boolean;
}

/** What each `NAME.bench.ts` exports as `run`. It may write into `scratch`, which is removed afterwards. */
export type Benchmark = (scratch: string) => Promise<Figure[]>;

/** A public data set, from the folder in SPAREWISE_DATA or beside the checkout. Undefined where it is absent. */
export function publicData(name: string): string | undefined {
  const path = join(process.env.SPAREWISE_DATA ?? packagePath('..', 'shared', 'data'), name);
  return existsSync(path) ? path : undefined;
}

/** Wall-clock seconds that the work takes. */
export async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
