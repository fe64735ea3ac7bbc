// Imports 5 million generated movements with the CLI, beside a bare COPY of the same rows into the same table.
import { whole } from '@sparewise/files-report';
import { writeCatalogue } from '@sparewise/generator';
import { startPostgres } from '@sparewise/platform-postgres';
import { packagePath } from '@sparewise/platform-runtime';
import { execFile } from 'node:child_process';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { type Benchmark, secondsFor } from './benchmark';
import { treeMegabytes } from './processes';

const CATALOGUE = { seed: 1, parts: 100_000, sites: 5, movementsPerPartSite: 10.5 };
const DURABLE = { fsync: 'on', synchronous_commit: 'on', full_page_writes: 'on' };
const LEDGER = 'sparewise_ingestion.movements';

const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** The whole process, from its start to its end: the CLI, the gateway and every service. */
async function importWithCli(
  file: string,
  state: string,
  url: string,
): Promise<{ seconds: number; megabytes: number }> {
  const args = ['--import', REPORT_PEAK, packagePath('bin', 'sparewise'), 'imports', 'add', file, '--state', state];
  const running = promisify(execFile)(process.execPath, args, { env: { ...process.env, DATABASE_URL: url } });
  const seconds = await secondsFor(() => running);
  return { seconds, megabytes: Math.round(Number(/^peak (\d+)$/m.exec((await running).stderr)?.[1]) / 1024) };
}

/** Empties the ledger and loads it again from a file of its own rows, with nothing to read or check. */
async function bareCopySeconds(client: pg.Client, dump: string): Promise<number> {
  await pipeline(client.query(copyTo(`COPY ${LEDGER} TO STDOUT`)), createWriteStream(dump));
  await client.query(`TRUNCATE ${LEDGER}`);
  await client.query('CHECKPOINT');
  return secondsFor(() => pipeline(createReadStream(dump), client.query(copyFrom(`COPY ${LEDGER} FROM STDIN`))));
}

export const run: Benchmark = async (scratch) => {
  const { movements } = writeCatalogue(join(scratch, 'input'), CATALOGUE);
  const postgres = await startPostgres({ settings: DURABLE });
  const client = new pg.Client({ connectionString: postgres.url });
  let serverMegabytes = 0;
  const sampler = setInterval(() => (serverMegabytes = Math.max(serverMegabytes, treeMegabytes(postgres.pid))), 1000);
  try {
    const { seconds, megabytes } = await importWithCli(
      join(scratch, 'input', 'movements.csv'),
      join(scratch, 'state'),
      postgres.url,
    ).finally(() => clearInterval(sampler));
    await client.connect();
    const stored = Number((await client.query(`SELECT count(*) FROM ${LEDGER} WHERE NOT repeated`)).rows[0].count);
    if (stored !== movements) throw new Error(`${movements} movements were sent, and ${stored} are in the ledger.`);
    const bare = await bareCopySeconds(client, join(scratch, 'rows'));
    const ratio = seconds / bare;
    return [
      { what: `Import of ${whole(movements)} movements`, measured: `${seconds.toFixed(1)} s` },
      { what: 'Bare COPY of the same rows', measured: `${bare.toFixed(1)} s` },
      { what: 'Import against bare COPY', measured: `${ratio.toFixed(2)} times`, target: 'at most 3', met: ratio <= 3 },
      { what: 'Peak memory of the process', measured: `${megabytes} MB`, target: 'under 500 MB', met: megabytes < 500 },
      { what: 'Peak memory of PostgreSQL', measured: `${Math.round(serverMegabytes)} MB` },
    ];
  } finally {
    await client.end();
    await postgres.stop();
  }
};
