import type { DatabaseConfig, Log } from '@sparewise/platform-core';
import pg from 'pg';
import { DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import { migrate, type Migration } from './migration';
import { type Sql, Transaction } from './transaction';

export interface Schema {
  name: string;
  entities: (new () => object)[];
  migrations: Migration[];
}

const { INT8, NUMERIC, DATE } = pg.types.builtins;

/** Whole numbers and decimals arrive as numbers, and a date as its text, free of any time zone. */
const types = new pg.TypeOverrides();
types.setTypeParser(INT8, Number);
types.setTypeParser(NUMERIC, Number);
types.setTypeParser(DATE, String);

/** One service's schema. Its connections see no other. */
export class Database implements Sql {
  private constructor(private readonly source: DataSource) {}

  /** Connects, and brings the schema up to date. Replicas that start together take turns. */
  static async open(schema: Schema, config: DatabaseConfig, log: Log): Promise<Database> {
    const database = await Database.connect(schema, config, log);
    try {
      await database.transaction((transaction) => migrate(transaction, schema.name, schema.migrations));
    } catch (error) {
      await database.close();
      throw error;
    }
    return database;
  }

  /** Connects, and changes nothing. */
  static async connect(
    { name, entities }: Omit<Schema, 'migrations'>,
    config: DatabaseConfig,
    log: Log,
  ): Promise<Database> {
    const source = new DataSource({
      type: 'postgres',
      driver: pg,
      url: config.databaseUrl,
      applicationName: name,
      schema: name,
      entities,
      installExtensions: false,
      poolSize: config.databasePool,
      connectTimeoutMS: 30_000,
      poolErrorHandler: (err: unknown) => log.warn('An idle database connection broke', { err }),
      extra: { types, keepAlive: true, options: `-c search_path=${name} -c jit=off` },
    });
    return new Database(await source.initialize());
  }

  get manager(): EntityManager {
    return this.source.manager;
  }

  async query<Row = unknown>(sql: string, parameters?: unknown[]): Promise<Row[]> {
    const runner = this.source.createQueryRunner();
    try {
      return await new Transaction(runner).query<Row>(sql, parameters);
    } finally {
      await runner.release();
    }
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const runner = this.source.createQueryRunner();
    const transaction = new Transaction(runner);
    try {
      await runner.startTransaction();
      const result = await work(transaction);
      await runner.commitTransaction();
      for (const callback of transaction.afterCommit) callback();
      return result;
    } finally {
      await finish(runner);
    }
  }

  /** A large result page by page, from one consistent view. */
  async *pages<Row>(sql: string, parameters: unknown[]): AsyncGenerator<Row[]> {
    const runner = this.source.createQueryRunner();
    try {
      await runner.startTransaction();
      yield* new Transaction(runner).pages<Row>(sql, parameters);
    } finally {
      await finish(runner);
    }
  }

  async close(): Promise<void> {
    await this.source.destroy();
  }
}

/** A rollback fails only where the connection is gone, and then the error that led here says more. */
async function finish(runner: QueryRunner): Promise<void> {
  if (runner.isTransactionActive) await runner.rollbackTransaction().catch(() => undefined);
  await runner.release();
}
