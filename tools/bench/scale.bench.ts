import { whole } from '@sparewise/files-report';
import { writeCatalogue } from '@sparewise/generator';
import { packagePath } from '@sparewise/platform-runtime';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PatientClient } from '../stack/patient-client';
import { type Benchmark, type Figure, median, secondsFor } from './benchmark';
import { treeMegabytes } from './processes';

const PART_SITES = Number(process.env.SPAREWISE_BENCH_PART_SITES ?? 1_000_000);
const SITES = 5;
const BIN = packagePath('bin', 'sparewise');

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

/** From files to the output folder, on a durable state folder. Each step's start goes to stderr. */
async function plan(
  scratch: string,
  partSites: number,
): Promise<{ seconds: number; megabytes: number; state: string }> {
  const [input, state, out] = ['input', 'state', 'out'].map((name) => join(scratch, `${name}-${partSites}`));
  writeCatalogue(input, { seed: 1, parts: partSites / SITES, sites: SITES, movementsPerPartSite: 10.4 });
  let megabytes = 0;
  const seconds = await secondsFor(async () => {
    const start = performance.now();
    const child = spawn(process.execPath, [BIN, 'plan', input, '--out', out, '--state', state, '--propose'], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    createInterface(child.stderr).on('line', (line) =>
      console.error(`${((performance.now() - start) / 1000).toFixed(1)} s ${line}`),
    );
    const sampling = setInterval(() => (megabytes = Math.max(megabytes, treeMegabytes(child.pid ?? 0))), 1000);
    const [status] = (await once(child, 'close')) as [number];
    clearInterval(sampling);
    if (status !== 0) throw new Error(`plan exited with ${status}.`);
  });
  return { seconds, megabytes, state };
}

/** The median of three requests for each first page, on a server that has just started. */
async function firstPages(state: string): Promise<Figure[]> {
  const token = randomBytes(24).toString('hex');
  const env = { ...process.env, SPAREWISE_TOKEN: token };
  const server = spawn(process.execPath, [BIN, 'serve', '--state', state, '--port', '0', '--json'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [line] = (await once(createInterface(server.stdout), 'line')) as [string];
    const client = new PatientClient({ url: (JSON.parse(line) as { url: string }).url, token }, 'default');
    const { items } = await client.call<{ items: { id: string }[] }>('GET', '/reviews');
    const figures: Figure[] = [];
    for (const page of FIRST_PAGES) {
      const times: number[] = [];
      while (times.length < 3)
        times.push(1000 * (await secondsFor(() => client.call('GET', `/reviews/${items[0].id}/${page}`))));
      const milliseconds = median(times);
      figures.push({
        what: `First page of \`${page}\``,
        measured: `${milliseconds.toFixed(0)} ms`,
        target: 'under 300 ms',
        met: milliseconds < 300,
      });
    }
    return figures;
  } finally {
    server.kill();
    await once(server, 'close');
  }
}

export const run: Benchmark = async (scratch) => {
  const small = await plan(scratch, PART_SITES / 10);
  const large = await plan(scratch, PART_SITES);
  const growth = large.seconds / small.seconds;
  const size = `${whole(PART_SITES)} part-sites`;
  return [
    {
      what: `\`plan\` of ${size}`,
      measured: `${large.seconds.toFixed(0)} s`,
      target: 'under 300 s',
      met: large.seconds < 300,
    },
    {
      what: 'Its peak memory, PostgreSQL included',
      measured: `${large.megabytes.toFixed(0)} MB`,
      target: 'under 4,000 MB',
      met: large.megabytes < 4000,
    },
    {
      what: 'Its time over that of a tenth of the data',
      measured: `${growth.toFixed(1)} times`,
      target: 'at most 12',
      met: growth <= 12,
    },
    ...(await firstPages(large.state)),
  ];
};
