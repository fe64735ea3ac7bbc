import type { FileMapping } from '@sparewise/domain';
import { labelKey } from '@sparewise/files-tables';

/** The labels that may fill each field, best first, parted by `|`. */
export type Labels = Record<string, string>;

const keyLists = new Map<string, string[]>();

/** The keys of a `|` list of labels. */
export function keysOf(labels: string): string[] {
  if (!keyLists.has(labels)) keyLists.set(labels, labels.split('|').map(labelKey));
  return keyLists.get(labels) ?? [];
}

export function hasLabel({ header }: { header: string[] }, labels: string): boolean {
  return header.some((label) => keysOf(labels).includes(labelKey(label)));
}

/** A unit in brackets changes what these mean, so their labels must match in full. */
const MEASURES = /days|weeks|months|km|volume/;

/** The key of "Quantity (pcs)" without its brackets. */
export function bareKey(label: string): string {
  return labelKey(label.replace(/[([][^\d()[\]]*[)\]]$/, ''));
}

/** The column that a mapping means by a label, or by `#3` for the third. -1 where there is none. */
export function mappedColumn(header: string[], label: string): number {
  if (header.includes(label)) return header.indexOf(label);
  if (/^#[1-9]\d*$/.test(label)) return Number(label.slice(1)) <= header.length ? Number(label.slice(1)) - 1 : -1;
  return labelKey(label) === '' ? -1 : header.map(labelKey).indexOf(labelKey(label));
}

/** Of the columns that are not taken, the first under the best of the wanted keys. -1 where there is none. */
function freeColumn(keys: string[], wanted: string[], taken: Set<number>): number {
  let [best, bestRank] = [-1, Infinity];
  keys.forEach((key, column) => {
    const rank = wanted.indexOf(key);
    if (rank >= 0 && rank < bestRank && !taken.has(column)) [best, bestRank] = [column, rank];
  });
  return best;
}

/** The column of each field: where the mapping says, or else under the best label. No column fills two fields. */
export function matchColumns(header: string[], labels: Labels, mapping: FileMapping): Map<string, number> {
  const columns = new Map<string, number>();
  const closed = new Set<string>();
  for (const [field, label] of Object.entries(mapping.columns ?? {})) {
    const column = label === null ? -1 : mappedColumn(header, label);
    if (label === null) closed.add(field);
    if (column >= 0 && Object.hasOwn(labels, field)) columns.set(field, column);
  }
  const taken = new Set(columns.values());
  for (const toKey of [labelKey, bareKey]) {
    if (taken.size === header.length) break;
    const keys = header.map(toKey);
    for (const field in labels) {
      if (columns.has(field) || closed.has(field) || (toKey === bareKey && MEASURES.test(field))) continue;
      const column = freeColumn(keys, keysOf(labels[field]), taken);
      if (column < 0) continue;
      columns.set(field, column);
      taken.add(column);
    }
  }
  return columns;
}
