import { toDay, toIsoDate } from '@sparewise/domain';
import { whole } from '@sparewise/files-report';
import { writeCatalogue } from '@sparewise/generator';
import { once } from 'node:events';
import { cpSync, createReadStream, createWriteStream, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import { parse, stringify } from 'yaml';
import type { PatientClient } from '../stack/patient-client';
import type { Benchmark, Figure } from './benchmark';
import { firstPages } from './first-page';
import { orderPages } from './order-pages';
import { withServer } from './served';
import { OWN_BIN, releaseBin, type TimedPlan, timedPlan } from './timed-plan';

const PART_SITES = Number(process.env.SPAREWISE_BENCH_PART_SITES ?? 1_000_000);
const SITES = 5;

const FIRST_PAGES = [
  'proposals',
  'proposals?sort=saving&descending=true',
  'proposals?sort=expectedFillRate&criticality=vital&status=pending',
  'proposals?sort=stockValue&descending=true&search=pump',
  'proposals?search=777',
  'proposals?search=nothing-has-this',
  'proposals?sort=saving&status=rejected',
  'exceptions',
];

/** The share of the history that arrives as the next month's export. */
const NEW_SHARE = 0.03;

/** A generated catalogue in one folder, and the same as two: all but its last days, and those. */
async function writeInputs(folder: string, partSites: number): Promise<Record<'all' | 'earlier' | 'next', string>> {
  const [all, earlier, next] = ['all', 'earlier', 'next'].map((name) => join(folder, name));
  const movementsPerPartSite = 10.4 / (1 - NEW_SHARE);
  writeCatalogue(all, { seed: 1, parts: partSites / SITES, sites: SITES, movementsPerPartSite });
  cpSync(all, earlier, { recursive: true, filter: (path) => basename(path) !== 'movements.csv' });
  cpSync(join(all, 'settings.yaml'), join(next, 'settings.yaml'));

  const settings = parse(readFileSync(join(all, 'settings.yaml'), 'utf8')) as Record<string, string>;
  const [first, last] = [settings.history_start, settings.as_of].map(toDay);
  const cut = toIsoDate(Math.round(last - NEW_SHARE * (last - first)));
  writeFileSync(join(earlier, 'settings.yaml'), stringify({ ...settings, as_of: cut }));
  const [before, after] = [earlier, next].map((place) => createWriteStream(join(place, 'movements.csv')));
  let lines = 0;
  for await (const line of createInterface(createReadStream(join(all, 'movements.csv')))) {
    const files = lines++ === 0 ? [before, after] : [line.slice(0, cut.length) <= cut ? before : after];
    for (const file of files) if (!file.write(`${line}\n`)) await once(file, 'drain');
  }
  await Promise.all([before, after].map((file) => finished(file.end())));
  return { all, earlier, next };
}

/** From files to the output folder, both kept in `place`, on a durable state. */
function plan(bin: string, input: string, place: string): Promise<TimedPlan> {
  const flags = ['--out', join(place, 'out'), '--state', join(place, 'state'), '--propose'];
  return timedPlan(bin, [input, ...flags], { watch: true });
}

/** Plans a catalogue in two imports and in one. */
async function monthByMonth(folder: string, partSites: number): Promise<{ seconds: number; same: boolean }> {
  const inputs = await writeInputs(folder, partSites);
  const [stepped, atOnce] = ['stepped', 'at-once'].map((name) => join(folder, name));
  const { seconds } = await plan(OWN_BIN, inputs.earlier, stepped);
  await plan(OWN_BIN, inputs.next, stepped);
  await plan(OWN_BIN, inputs.all, atOnce);
  const [one, other] = [stepped, atOnce].map((place) => readFileSync(join(place, 'out', 'policies.csv')));
  return { seconds, same: one.equals(other) };
}

/** On a server that has just started. */
async function reviewPages(client: PatientClient): Promise<Figure[]> {
  const { items } = await client.call<{ items: { id: string }[] }>('GET', '/reviews');
  return firstPages(client, `/reviews/${items[0].id}`, FIRST_PAGES, 3);
}

function ratio(what: string, own: number, other: number, most: number): Figure {
  const measured = `${own.toFixed(0)} s against ${other.toFixed(0)} s: ${(own / other).toFixed(2)}`;
  return { what, measured, target: `at most ${most.toFixed(2)}`, met: own / other <= most };
}

export const run: Benchmark = async (scratch) => {
  const tenth = await monthByMonth(join(scratch, 'tenth'), PART_SITES / 10);
  const { earlier, next } = await writeInputs(scratch, PART_SITES);
  const [own, released] = ['own', 'released'].map((name) => join(scratch, name));
  const release = await plan(releaseBin(), earlier, released);
  rmSync(released, { recursive: true });
  const full = await plan(OWN_BIN, earlier, own);
  const month = await plan(OWN_BIN, next, own);
  return [
    ratio(`\`plan\` of ${whole(PART_SITES)} part-sites, beside the release`, full.seconds, release.seconds, 0.5),
    {
      what: 'Its peak memory, PostgreSQL included',
      measured: `${full.megabytes.toFixed(0)} MB against ${release.megabytes.toFixed(0)} MB`,
      target: 'under 2,000 MB',
      met: full.megabytes < 2000,
    },
    ratio('Beside a tenth of the data', full.seconds, tenth.seconds, 12),
    ratio('The next month, beside the full review', month.seconds, full.seconds, 1 / 3),
    {
      what: 'Its policies.csv beside that of one import, on the tenth',
      measured: tenth.same ? 'the same' : 'different',
      target: 'the same',
      met: tenth.same,
    },
    ...(await withServer(join(own, 'state'), async (client) => [
      ...(await reviewPages(client)),
      ...(await orderPages(client)),
    ])),
  ];
};
