// The whole `sparewise network` command on the generated oilfield, at the paper's size and ten times it.
import { packagePath } from '@sparewise/platform-runtime';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeNetworkFolder } from '../oilfield/folder';
import { generateOilfield } from '../oilfield/oilfield';
import { type Benchmark, type Figure, secondsFor } from './benchmark';

interface Summary {
  total_cost: number;
  gap: number;
  availability: number;
  stock_value: number;
  sites_alone: { total_cost: number; availability: number; stock_value: number };
}

const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

async function plan(folder: string, ...flags: string[]): Promise<Summary & { seconds: number; gigabytes: number }> {
  const args = [
    '--import',
    REPORT_PEAK,
    packagePath('bin', 'sparewise'),
    'network',
    folder,
    '--out',
    `${folder}-out`,
    ...flags,
  ];
  let printed = '';
  const seconds = await secondsFor(() => {
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    printed = stderr;
  });
  const kilobytes = Math.max(...[...printed.matchAll(/^peak (\d+)/gm)].map(([, size]) => Number(size)));
  const summary = JSON.parse(readFileSync(join(`${folder}-out`, 'summary.json'), 'utf8')) as Summary;
  return { ...summary, seconds, gigabytes: kilobytes / 2 ** 20 };
}

function saving(what: string, { total_cost, availability, stock_value, sites_alone: alone }: Summary): Figure {
  const stock = `${percent(1 - stock_value / alone.stock_value)} less stock`;
  const service = `availability ${percent(availability)} against ${percent(alone.availability)}`;
  return { what, measured: `${percent(1 - total_cost / alone.total_cost)} of total cost; ${stock}; ${service}` };
}

export const run: Benchmark = async (scratch) => {
  const [small, large] = [join(scratch, 'small'), join(scratch, 'large')];
  writeNetworkFolder(small, generateOilfield());
  writeNetworkFolder(large, generateOilfield({ parts: 2000 }));
  const [paper, tenfold] = [await plan(small), await plan(large)];
  writeFileSync(join(small, 'settings.yaml'), 'closing_value: 0\naggregation_levels: []\n');
  const spent = await plan(small, '--intervals', '5');
  const ratio = tenfold.seconds / paper.seconds;
  return [
    {
      what: '200 parts, whole command',
      measured: `${paper.seconds.toFixed(1)} s`,
      target: 'under 30 s',
      met: paper.seconds < 30,
    },
    { what: '200 parts, gap', measured: percent(paper.gap), target: 'at most 1%', met: paper.gap <= 0.01 },
    {
      what: '2,000 parts, time',
      measured: `${tenfold.seconds.toFixed(0)} s, ${ratio.toFixed(1)} times`,
      target: 'at most 15 times',
      met: ratio <= 15,
    },
    { what: '2,000 parts, gap', measured: percent(tenfold.gap), target: 'at most 1%', met: tenfold.gap <= 0.01 },
    {
      what: '2,000 parts, peak memory without PostgreSQL',
      measured: `${tenfold.gigabytes.toFixed(2)} GB`,
      target: 'under 4 GB',
      met: tenfold.gigabytes < 4,
    },
    saving('Saving over each site alone, closing stock at full worth', paper),
    saving('The same with closing stock worth nothing, as in the paper', spent),
  ];
};
