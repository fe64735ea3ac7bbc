import type { PartRecord, PlanContext } from '@sparewise/domain';
import { calibratedLayout } from './activity';
import type { CatalogueOptions } from './layout';
import { generatePart } from './part';

/** A catalogue that is made afresh each time it is iterated, so it may be larger than memory. */
export function streamCatalogue(options: CatalogueOptions): { parts: Iterable<PartRecord>; context: PlanContext } {
  const layout = calibratedLayout(options);
  const parts = {
    *[Symbol.iterator](): Iterator<PartRecord> {
      for (let index = 0; index < layout.parts; index++) yield generatePart(index, layout).record;
    },
  };
  return { parts, context: layout.context };
}

/** An invented catalogue with its history, stock and today's rules. The same options give the same catalogue. */
export function generateCatalogue(options: CatalogueOptions): { parts: PartRecord[]; context: PlanContext } {
  const { parts, context } = streamCatalogue(options);
  return { parts: [...parts], context };
}
