// Spoils one thing at a time in one part, and counts how often a spoiling that matters raises a doubt on that part.
import type { Decision, PartRecord } from '@sparewise/domain';
import { seededRandom } from '@sparewise/engine-statistics';
import { percent, whole } from '@sparewise/files-report';
import { writeCatalogue } from '@sparewise/generator';
import { packagePath } from '@sparewise/platform-runtime';
import { basename, join } from 'node:path';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { judgeRules, NO_PUBLIC_SETS } from './judged-plan';
import { type Spoiling, SPOILINGS } from './spoiling/spoilings';
import { plannerOf, stockValues, Store } from './spoiling/store';

const SEED = Number(process.env.SPAREWISE_SEED ?? 3);
const TRIES_OF_A_KIND = 200;
/** A spoiling matters where it would change the part's stock value by this share. */
const MATTERS = 0.5;

type Planner = (record: PartRecord) => Decision[];

interface Count {
  mattered: number;
  doubted: number;
}

const recordsOf = (store: Store): PartRecord[] => [...store.assemblies.values()].flatMap(({ record }) => record ?? []);

function tryKind(store: Store, plan: Planner, { given, spoil }: Spoiling): Count {
  const random = seededRandom(SEED);
  const used = recordsOf(store).filter(({ sites }) =>
    sites.some(({ usage }) => usage.quantities.some((one) => one > 0)),
  );
  const window = store.planContext;
  const count = { mattered: 0, doubted: 0 };
  for (let tried = 0; tried < TRIES_OF_A_KIND; tried++) {
    const record = used[Math.floor(random() * used.length)];
    const [{ part }, subject] = [record, { record, window, random }];
    const own = store.parts.get(part);
    if (!own) continue;
    const rows = given?.(own, subject) ?? own;
    const spoilt = spoil(rows, subject);
    const [sound, wrong] = [rows, spoilt.rows].map((its) => {
      const unchecked = store.unchecked(part, its);
      return unchecked ? stockValues(unchecked, plan(unchecked)) : [0, 0];
    });
    if (!sound.some((value, at) => value !== wrong[at] && Math.abs(wrong[at] - value) >= MATTERS * value)) continue;
    count.mattered++;
    // A doubt that the sound part raises too is no credit to the checks.
    const known = new Set(store.doubtsOn(part, { rows }).map(({ id }) => id));
    count.doubted += Number(store.doubtsOn(part, spoilt).some(({ id }) => !known.has(id)));
  }
  return count;
}

function spoiltFigures(name: string, store: Store): Figure[] {
  const plan = plannerOf(recordsOf(store), store.planContext);
  const all = { mattered: 0, doubted: 0 };
  const share = ({ mattered, doubted }: Count): string =>
    `${whole(doubted)} of ${whole(mattered)}${mattered > 0 ? `, ${percent(doubted / mattered)}` : ''}`;
  const kinds = Object.entries(SPOILINGS).map(([kind, spoiling]) => {
    const count = tryKind(store, plan, spoiling);
    all.mattered += count.mattered;
    all.doubted += count.doubted;
    return { what: `${name}: ${kind}`, measured: share(count) };
  });
  const met = all.doubted >= 0.9 * all.mattered;
  return [...kinds, { what: `${name}: all spoilings that matter`, measured: share(all), target: 'at least 90%', met }];
}

function soundFigure(name: string, store: Store): Figure {
  const [doubts, parts] = [store.doubts(), store.parts.size];
  const [held, aside, noted] = ['held', 'set-aside', 'noted'].map(
    (wanted) => new Set(doubts.filter(({ effect }) => effect === wanted).map(({ part }) => part)).size,
  );
  return {
    what: `${name}, unspoilt: of ${whole(parts)} parts`,
    measured: `${held} held (${percent(held / parts)}), ${aside} with a row set aside, ${noted} noted`,
    target: 'at most 0.5% held',
    met: held <= 0.005 * parts,
  };
}

/** Has the data's own scoring script replay the demand that followed. */
function judged(set: string, records: PartRecord[], store: Store, file: string): string {
  const plan = plannerOf(records, store.planContext);
  const rules = records.flatMap((record) => plan(record).map(({ site, rule }) => ({ part: record.part, site, rule })));
  const scores = judgeRules(set, rules, file);
  return `fill ${scores.line_fill}, wait ${scores.wait_days} days, ${whole(scores.yearly_cost)} a year`;
}

function judgedFigures(set: string, store: Store, scratch: string): Figure[] {
  const unchecked = [...store.parts].flatMap(([part, rows]) => store.unchecked(part, rows) ?? []);
  return Object.entries({ with: recordsOf(store), without: unchecked }).map(([how, records]) => ({
    what: `${basename(set)}, replayed, ${how} the checks`,
    measured: judged(set, records, store, join(scratch, 'policies.csv')),
  }));
}

export const run: Benchmark = async (scratch) => {
  writeCatalogue(join(scratch, 'generated'), { seed: SEED, parts: 1000, sites: 3 });
  const figures = [
    ...spoiltFigures('Generated', await Store.read(join(scratch, 'generated'))),
    soundFigure('Demo', await Store.read(packagePath('examples', 'demo'))),
  ];
  for (const name of ['oil', 'raf']) {
    const set = publicData(name);
    if (!set) return [...figures, NO_PUBLIC_SETS];
    const store = await Store.read(join(set, 'input'));
    if (name === 'oil') figures.push(...spoiltFigures(name, store));
    figures.push(soundFigure(name, store), ...judgedFigures(set, store, scratch));
  }
  return figures;
};
