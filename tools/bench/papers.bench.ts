// The papers' strategies on the public sets, each asked for the set's own service level.
import { whole } from '@sparewise/files-report';
import { join } from 'node:path';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { judgedPlan, type JudgedPlan, NO_PUBLIC_SETS, timeFigure } from './judged-plan';

const TIMED_RUNS = 3;

function scoreFigure(what: string, { lineFill, yearlyCost }: JudgedPlan): Figure {
  return { what: `${what}: line fill`, measured: `${lineFill.toFixed(3)}, at ${whole(yearlyCost)} a year` };
}

export const run: Benchmark = async (scratch) => {
  const figures: Figure[] = [];
  for (const name of ['raf', 'raf-5-sites', 'oil']) {
    const set = publicData(name);
    if (!set) return [NO_PUBLIC_SETS];
    const planBy = (strategy: string): Promise<JudgedPlan> =>
      judgedPlan(set, join(set, 'input'), ['--strategy', strategy], scratch);
    const timed: JudgedPlan[] = [];
    while (timed.length < TIMED_RUNS) timed.push(await planBy('sp-lace'));
    figures.push(timeFigure(`${name}, sp-lace`, timed), scoreFigure(`${name}, sp-lace`, timed[0]));
    for (const strategy of ['five-group', 'matrix'])
      figures.push(scoreFigure(`${name}, ${strategy}`, await planBy(strategy)));
  }
  return figures;
};
