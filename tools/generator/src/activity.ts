import { InputError } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { type CatalogueOptions, type Layout, layOut } from './layout';
import { generatePart } from './part';

const TRIAL_MOVEMENTS = 200_000;
const TRIALS = 4;

/** The layout, with demand scaled on trial runs of the first parts until the ledger has the size asked for. */
export function calibratedLayout(options: CatalogueOptions): Layout {
  const layout = layOut(options);
  const wanted = options.movementsPerPartSite;
  if (wanted === undefined) return layout;
  if (!(wanted > 0 && wanted <= 10_000)) {
    throw new InputError('movements for each part and site must be above 0 and at most 10000');
  }
  const trialParts = Math.min(options.parts, Math.ceil(TRIAL_MOVEMENTS / Math.max(wanted, 10) / options.sites));
  for (let trial = 0; trial < TRIALS && trialParts > 0; trial++) {
    let movements = 0;
    for (let index = 0; index < trialParts; index++) {
      movements += sum(generatePart(index, layout).ledgers.map((ledger) => ledger.length));
    }
    layout.activity *= (wanted * trialParts * options.sites) / Math.max(1, movements);
  }
  return layout;
}
