// The `optimal` strategy on the public sets, and the time that its engine takes.
import { whole } from '@sparewise/files-report';
import { packagePath } from '@sparewise/platform-runtime';
import { parse } from 'csv-parse/sync';
import { buildSync } from 'esbuild';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { judgedPlan, type JudgedPlan, NO_PUBLIC_SETS, node, timeFigure } from './judged-plan';
import type { EngineTime } from './optimal-engine';

const PROMISED = [0.9, 0.95, 0.98];
const FILL_TOLERANCE = 0.015;

interface Score extends JudgedPlan {
  level: number;
}

async function scoresOf(set: string, input: string, levels: number[], scratch: string): Promise<Score[]> {
  const scores: Score[] = [];
  for (const level of levels)
    scores.push({ level, ...(await judgedPlan(set, input, ['--service-level', String(level)], scratch)) });
  return scores;
}

/** Interpolates between the two plans whose achieved fills lie either side of `lineFill`. */
function costFigure(what: string, scores: Score[], lineFill: number, most: number): Figure {
  const at = scores.findIndex((score) => score.lineFill >= lineFill);
  const figure = { what: `${what}: yearly cost at line fill ${lineFill}`, target: `at most ${whole(most)}` };
  if (at < 1) return { ...figure, measured: 'no two plans lie either side', met: false };
  const [below, above] = [scores[at - 1], scores[at]];
  const share = (lineFill - below.lineFill) / (above.lineFill - below.lineFill);
  const cost = below.yearlyCost + share * (above.yearlyCost - below.yearlyCost);
  return { ...figure, measured: whole(cost), met: cost <= most };
}

function promiseFigures(name: string, scores: Score[]): Figure[] {
  return scores
    .filter(({ level }) => PROMISED.includes(level))
    .map(({ level, lineFill, yearlyCost }) => ({
      what: `${name}: line fill when asked for ${level}`,
      measured: `${lineFill.toFixed(4)}, at ${whole(yearlyCost)} a year`,
      target: `within ${FILL_TOLERANCE}`,
      met: Math.abs(lineFill - level) <= FILL_TOLERANCE,
    }));
}

function vitalFigure(input: string, { policies }: Score): Figure {
  const rows = (file: string): Record<string, string>[] => parse(readFileSync(file), { columns: true, bom: true });
  const stocked = new Set(
    rows(policies).flatMap((row) => (row.stocked === 'true' && Number(row.reorder_point) >= 0 ? [row.part] : [])),
  );
  const vital = rows(join(input, 'parts.csv')).filter(({ criticality }) => criticality === 'vital');
  const count = vital.filter(({ part }) => stocked.has(part)).length;
  return {
    what: 'oil: vital parts stocked, in the leanest plan',
    measured: `${count} of ${vital.length}`,
    target: 'all',
    met: count === vital.length,
  };
}

/** The engine is bundled as the product is, since the TypeScript loader slows it. */
function engineFigures(raf: string | undefined, scratch: string): Figure[] {
  const outfile = join(scratch, 'optimal-engine.cjs');
  buildSync({
    entryPoints: [packagePath('tools', 'bench', 'optimal-engine.ts')],
    outfile,
    bundle: true,
    platform: 'node',
  });
  const times = node('--single-threaded', outfile, ...(raf ? [join(raf, 'input')] : []));
  const { given, small, large } = JSON.parse(times) as { given?: EngineTime; small: EngineTime; large: EngineTime };
  const figure = (what: string, time: EngineTime): Figure => ({
    what: `${what}: engine time a part-site`,
    measured: `${(time.whole / 1000).toFixed(3)} ms, of which ${(time.fit / 1000).toFixed(3)} fit the priors`,
    target: 'at most 0.2 ms',
    met: time.whole <= 200,
  });
  return [
    ...(given ? [figure('raf', given)] : []),
    figure('10,000 generated part-sites', small),
    figure('100,000 generated part-sites', large),
  ];
}

export const run: Benchmark = async (scratch) => {
  const [raf, oil, fiveSites] = ['raf', 'oil', 'raf-5-sites'].map(publicData);
  if (!raf || !oil || !fiveSites) return [NO_PUBLIC_SETS, ...engineFigures(raf, scratch)];
  const unaided = join(scratch, 'unaided');
  for (const file of ['movements.csv', 'parts.csv', 'settings.yaml'])
    cpSync(join(oil, 'input', file), join(unaided, file));
  const rafScores = await scoresOf(raf, join(raf, 'input'), [0.9, 0.92, 0.95, 0.98], scratch);
  const oilScores = await scoresOf(oil, join(oil, 'input'), [0.88, 0.9, 0.91, 0.95, 0.98], scratch);
  const unaidedScores = await scoresOf(oil, unaided, [0.89, 0.91], scratch);
  const fiveScores = await scoresOf(fiveSites, join(fiveSites, 'input'), PROMISED, scratch);
  return [
    costFigure('raf', rafScores, 0.923, 210_000),
    costFigure('oil', oilScores, 0.893, 393_000),
    costFigure('oil without the owner’s levels', unaidedScores, 0.893, 393_000),
    vitalFigure(join(oil, 'input'), oilScores[0]),
    ...promiseFigures('raf', rafScores),
    ...promiseFigures('oil', oilScores),
    ...promiseFigures('raf-5-sites', fiveScores),
    timeFigure('raf', rafScores),
    timeFigure('raf-5-sites', fiveScores),
    ...engineFigures(raf, scratch),
  ];
};
