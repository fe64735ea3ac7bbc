import type { PartRecord } from '@sparewise/domain';

/** Superseded parts have handed their demand on, so they would only distort what is learned from the catalogue. */
export function currentParts<Part extends PartRecord>(parts: Iterable<Part>): Iterable<Part> {
  return {
    *[Symbol.iterator]() {
      for (const part of parts) if (part.supersededBy === undefined) yield part;
    },
  };
}
