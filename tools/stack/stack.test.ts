import { PolicyChanged } from '@sparewise/contracts';
import { eventually, freshDatabase } from '@sparewise/platform-testing';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { DEMO, readCsv, succeed, useScratch } from '../../apps/cli/src/cli.fixture';
import { readTopic } from '../kafka/read-topic';
import { describeWithKafka, startAnyKafka } from '../kafka/test-kafka.fixture';
import { Stack } from './stack';

describeWithKafka(
  'the distributed stack with two forecasting processes',
  () => {
    const at = useScratch();
    const logs = [];
    let kafka, stack: Stack, database: pg.Client;
    const plan = (out) =>
      succeed(['plan', DEMO, '--out', at(out), '--server', stack.url], { env: { SPAREWISE_TOKEN: stack.token } });
    const published = async () => {
      await eventually(async () =>
        expect((await database.query('SELECT FROM sparewise_policy.outbox')).rowCount).toBe(0),
      );
      return readTopic(kafka.brokers, kafka.prefix + PolicyChanged.topic);
    };

    beforeAll(async () => {
      kafka = await startAnyKafka();
      const databaseUrl = await freshDatabase();
      const environment = {
        KAFKA_PREFIX: kafka.prefix,
        KAFKA_PARTITIONS: '4',
        SPAREWISE_BATCH_SIZE: '200',
        SPAREWISE_THREADS: '1',
        SPAREWISE_LOG_LEVEL: 'debug',
      };
      stack = await Stack.start({
        databaseUrl,
        brokers: kafka.brokers,
        forecastingReplicas: 2,
        environment,
        onLog: (line) => logs.push(line),
      });
      database = new pg.Client(databaseUrl);
      await database.connect();
      await Promise.all([plan('first'), succeed(['plan', DEMO, '--out', at('embedded')])]);
    }, 400_000);

    afterAll(async () => {
      await Promise.all([stack?.stop('SIGKILL'), database?.end()]);
      await kafka?.remove();
    });

    test('gives the same policies.csv as the embedded run, with both replicas at work', () => {
      expect(readFileSync(at('first', 'policies.csv'), 'utf8')).toBe(
        readFileSync(at('embedded', 'policies.csv'), 'utf8'),
      );
      const forecasts = logs.filter((line) => line.includes('Forecast a batch')).map((line) => JSON.parse(line));
      expect(new Set(forecasts.map(({ pid }) => pid)).size).toBe(2);
    });

    test('a plain consumer gets one CloudEvent for each change, and none from the same review again', async () => {
      const records = await published();
      const changes = readCsv(at('first', 'changes.csv'));
      expect(changes.length).toBeGreaterThan(100);
      expect(records.map(({ key }) => key).sort()).toEqual(
        changes.map(({ part, site }) => PolicyChanged.key({ workspace: 'default', part, site })).sort(),
      );
      for (const { headers, value } of records) {
        expect(headers).toMatchObject({
          ce_specversion: '1.0',
          ce_type: PolicyChanged.topic,
          ce_source: '/sparewise/policy',
          'content-type': 'application/json',
        });
        expect(PolicyChanged.schema.parse(JSON.parse(value)).version).toBe(1);
      }
      await plan('second');
      expect(readCsv(at('second', 'changes.csv'))).toEqual([]);
      expect(await published()).toHaveLength(records.length);
    });

    test('answers 401 without a token', async () => {
      expect((await fetch(`${stack.url}/v1/workspaces`)).status).toBe(401);
    });
  },
  { anyBroker: true },
);
