import { type EmbeddedPostgres, freePort, startPostgres } from '@sparewise/platform-postgres';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { LocalKafka } from '../kafka/local-kafka';
import { CuttingProxy } from '../stack/cutting-proxy';
import { Stack } from '../stack/stack';

const ENVIRONMENT = {
  KAFKA_PARTITIONS: '4',
  KAFKA_SESSION_TIMEOUT_MS: '4000',
  SPAREWISE_BATCH_SIZE: '30',
  SPAREWISE_THREADS: '1',
  SPAREWISE_KEEP_REVIEWS: '1000',
};

/** A whole stack of the run's own, on loopback, which reaches Kafka and PostgreSQL through proxies that can cut it off. */
export class Rig {
  stack!: Stack;
  kafka!: LocalKafka;
  kafkaProxy!: CuttingProxy;
  databaseProxy!: CuttingProxy;
  private postgres!: EmbeddedPostgres;
  private databasePort!: number;

  constructor(readonly folder: string) {}

  get brokers(): string {
    return `127.0.0.1:${this.kafkaProxy.port}`;
  }

  async start(): Promise<void> {
    const port = await freePort();
    this.databasePort = await freePort();
    this.kafkaProxy = await CuttingProxy.start(port);
    this.databaseProxy = await CuttingProxy.start(this.databasePort);
    this.postgres = await startPostgres({ folder: this.folder, port: this.databasePort });
    this.kafka = await LocalKafka.start({
      folder: this.folder,
      port,
      properties: { 'advertised.listeners': `PLAINTEXT://${this.brokers}` },
    });
    const url = new URL(this.postgres.url);
    url.port = String(this.databaseProxy.port);
    const log = createWriteStream(join(this.folder, 'services.log'));
    this.stack = await Stack.start({
      databaseUrl: url.href,
      brokers: this.brokers,
      environment: ENVIRONMENT,
      onLog: (line) => log.write(`${line}\n`),
    });
  }

  /** Stops it with no checkpoint, so that it has to recover as after a crash. */
  async crashPostgres(): Promise<void> {
    process.kill(this.postgres.pid, 'SIGQUIT');
    await this.postgres.stop();
    this.postgres = await startPostgres({ folder: this.folder, port: this.databasePort });
  }

  /** Looks into the database directly, past the proxy. */
  async query<Row>(sql: string, parameters?: unknown[]): Promise<Row[]> {
    const client = new pg.Client(this.postgres.url);
    await client.connect();
    return (await client.query(sql, parameters).finally(() => client.end())).rows as Row[];
  }

  /** Ends whatever has started. */
  async stop(): Promise<void> {
    await this.stack?.stop('SIGKILL');
    await Promise.all([
      this.kafka?.stop('SIGKILL'),
      this.postgres?.stop(),
      this.kafkaProxy?.stop(),
      this.databaseProxy?.stop(),
    ]);
  }
}
