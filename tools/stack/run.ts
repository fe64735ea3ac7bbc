// npm run stack [-- --port N --forecasting N --state DIR]: Kafka, PostgreSQL and every service, until Ctrl-C.
import { messageOf } from '@sparewise/domain';
import { startPostgres } from '@sparewise/platform-postgres';
import { packagePath } from '@sparewise/platform-runtime';
import { once } from 'node:events';
import { createWriteStream, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { LocalKafka } from '../kafka/local-kafka';
import { Stack } from './stack';

const { values } = parseArgs({
  options: {
    port: { type: 'string', default: '8080' },
    forecasting: { type: 'string', default: '2' },
    state: { type: 'string', default: packagePath('.cache', 'stack') },
  },
});
const folder = resolve(values.state);
const logFile = join(folder, 'services.log');
const interrupted = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM'), once(process, 'SIGHUP')]);
const started: { stop(): Promise<void> }[] = [];

function keep<Part extends { stop(): Promise<void> }>(part: Part): Part {
  started.unshift(part);
  return part;
}

try {
  console.error('Starting...');
  mkdirSync(folder, { recursive: true });
  const log = createWriteStream(logFile);
  const databaseUrl = process.env.DATABASE_URL || keep(await startPostgres({ folder })).url;
  const brokers = process.env.KAFKA_BROKERS || keep(await LocalKafka.start({ folder })).brokers;
  const counts = { port: Number(values.port), forecastingReplicas: Number(values.forecasting) };
  const { url, token } = keep(
    await Stack.start({ databaseUrl, brokers, ...counts, onLog: (line) => log.write(`${line}\n`) }),
  );
  console.log(`Gateway  ${url}\nKafka    ${brokers}\nLogs     ${logFile}\n`);
  console.log(`export SPAREWISE_TOKEN=${token}\nbin/sparewise plan examples/demo --out out/demo --server ${url}\n`);
  console.error('Ctrl-C stops it.');
  await interrupted;
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
for (const part of started) await part.stop();
