import type { FileReport, InputRows } from '@sparewise/domain';
import { join } from 'node:path';
import { fileOf } from '../../tables/src/files.fixture';
import { type InputOptions, readInput } from './read-input';

export { fileOf, workbook } from '../../tables/src/files.fixture';

type Read = { [Kind in keyof InputRows]: InputRows[Kind][] } & { matrix: object[]; report: FileReport };

export function example(name: string) {
  return { path: join(__dirname, '../../../../examples/erp', name), name };
}

export async function readFile(file: { path: string; name: string }, options?: InputOptions) {
  const all: Record<string, unknown> = { movements: [], parts: [], policies: [], stock: [] };
  for await (const item of readInput(file, options)) {
    all[item.kind] = item.kind === 'report' ? item.report : [...((all[item.kind] as object[]) ?? []), ...item.rows];
  }
  return all as Read;
}

export function read(content: string | Uint8Array, options?: InputOptions, name = 'export.csv') {
  return readFile(fileOf(content, name), options);
}

export function stocked(reorderPoint: number, orderQuantity: number) {
  return { stocked: true, reorderPoint, orderQuantity };
}
