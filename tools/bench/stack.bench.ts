import { writeCatalogue } from '@sparewise/generator';
import { startPostgres } from '@sparewise/platform-postgres';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LocalKafka } from '../kafka/local-kafka';
import { formOf, PatientClient } from '../stack/patient-client';
import { Stack } from '../stack/stack';
import type { Benchmark, Figure } from './benchmark';
import { cpuSeconds } from './processes';

const IDLE_SECONDS = 30;
/** Tuning a support vector regression on the weeks of each part and site is nine tenths of this review's work. */
const REVIEW = {
  approval: 'none',
  settings: { strategy: 'sp-lace', period: 'week', forecast: { method: 'svr', svr_tuning: 'part' } },
};

async function reviewSeconds(client: PatientClient): Promise<number> {
  const { startedAt, endedAt } = await client.review(REVIEW);
  return (Date.parse(endedAt) - Date.parse(startedAt)) / 1000;
}

async function idleUse({ processes }: Stack): Promise<Figure> {
  const used = (): number[] => processes.map(({ pid }) => cpuSeconds(pid ?? 0));
  const before = used();
  await sleep(IDLE_SECONDS * 1000);
  const percent = Math.max(...used().map((seconds, at) => (100 * (seconds - before[at])) / IDLE_SECONDS));
  return {
    what: 'The busiest idle service',
    measured: `${percent.toFixed(1)}% of a core`,
    target: 'under 2%',
    met: percent < 2,
  };
}

async function measure(stack: Stack, input: string): Promise<Figure[]> {
  const client = new PatientClient(stack, 'bench');
  await client.call('PUT', '', {});
  await client.call('POST', '/imports', formOf(input));
  await client.review({ approval: 'none', settings: { strategy: 'sp-lace' } });
  const one = await reviewSeconds(client);
  await stack.add('forecasting');
  const two = await reviewSeconds(client);
  const measured = `${(one / two).toFixed(2)} times (${one.toFixed(0)} s, ${two.toFixed(0)} s)`;
  await sleep(5000);
  return [
    {
      what: 'Two single-threaded forecasting replicas against one',
      measured,
      target: 'at least 1.6',
      met: one / two >= 1.6,
    },
    await idleUse(stack),
  ];
}

export const run: Benchmark = async (folder) => {
  const input = join(folder, 'input');
  writeCatalogue(input, { seed: 1, parts: 14_400, sites: 5 });
  const postgres = await startPostgres();
  const kafka = await LocalKafka.start({ folder });
  const environment = { SPAREWISE_THREADS: '1', SPAREWISE_BATCH_SIZE: '1000' };
  const stack = await Stack.start({ databaseUrl: postgres.url, brokers: kafka.brokers, environment });
  try {
    return await measure(stack, input);
  } finally {
    await stack.stop();
    await Promise.all([kafka.stop('SIGKILL'), postgres.stop()]);
  }
};
