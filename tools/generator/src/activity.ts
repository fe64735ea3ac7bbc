import { InputError } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { type CatalogueOptions, type Layout, layOut } from './layout';
import { generatePart } from './part';

const TRIAL_MOVEMENTS = 200_000;
const MOST_TRIALS = 20;
const LARGEST_STEP = 10;
const TOLERANCE = 0.02;

/** The layout, with demand scaled on trial runs of the first parts until the ledger has the size asked for. */
export function calibratedLayout(options: CatalogueOptions): Layout {
  const layout = layOut(options);
  const wanted = options.movementsPerPartSite;
  if (wanted === undefined) return layout;
  if (!(wanted > 0 && wanted <= 10_000)) {
    throw new InputError('movements for each part and site must be above 0 and at most 10000');
  }
  const trialParts = Math.min(options.parts, Math.ceil(TRIAL_MOVEMENTS / Math.max(wanted, 10) / options.sites));
  const target = wanted * trialParts * options.sites;
  let best = { activity: 1, miss: Infinity };
  for (let trial = 0, activity = 1; trial < MOST_TRIALS && target > 0 && best.miss > TOLERANCE; trial++) {
    const movements = countMovements(trialParts, { ...layout, activity });
    const miss = Math.abs(movements / target - 1);
    if (miss < best.miss) best = { activity, miss };
    activity *= Math.min(LARGEST_STEP, target / movements);
  }
  return { ...layout, activity: best.activity };
}

function countMovements(parts: number, layout: Layout): number {
  let movements = 0;
  for (let index = 0; index < parts; index++) {
    movements += sum(generatePart(index, layout).ledgers.map((ledger) => ledger.length));
  }
  return movements;
}
