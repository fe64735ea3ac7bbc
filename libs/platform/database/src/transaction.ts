import type { PoolClient } from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { EntityManager, QueryRunner } from 'typeorm';
import { LateSession } from './sessions';

/** Whatever runs SQL: the pool, or one transaction. Table names need no schema. */
export interface Sql {
  /** For TypeORM entities. */
  readonly manager: EntityManager;
  query<Row = unknown>(sql: string, parameters?: unknown[]): Promise<Row[]>;
}

const LOCK_KEY = "hashtextextended(current_setting('search_path') || ' ' || $1, 0)";

/** Fewer rows are joined quickly by any plan. */
const ROWS_WORTH_ANALYSING = 200;
/** An estimate within this factor leads to a sound plan. */
const TOLERATED_ERROR = 10;

/** Rows that were just written: how many, and a query that selects them among others. */
export interface Written {
  count: number;
  select: string;
  parameters: unknown[];
}

export class Transaction implements Sql {
  /** Run once the transaction has committed. */
  readonly afterCommit = new Set<() => void>();
  private cursors = 0;

  constructor(private readonly runner: QueryRunner) {}

  get manager(): EntityManager {
    return this.runner.manager;
  }

  async query<Row = unknown>(sql: string, parameters?: unknown[]): Promise<Row[]> {
    return (await this.runner.query(sql, parameters, true)).records as Row[];
  }

  /** For migrations and backups: from here to the end of the transaction, table names are those of this schema. */
  async enter(schema: string): Promise<void> {
    await this.query("SELECT set_config('search_path', $1, true)", [schema]);
  }

  /** Waits until no other transaction holds this name, and holds it to the end. Each service has its own names. */
  async lock(name: string): Promise<void> {
    await this.query(`SELECT pg_advisory_xact_lock(${LOCK_KEY})`, [name]);
  }

  /** Like `lock`, but answers false in place of waiting. */
  async tryLock(name: string): Promise<boolean> {
    const sql = `SELECT pg_try_advisory_xact_lock(${LOCK_KEY}) AS held`;
    return (await this.query<{ held: boolean }>(sql, [name]))[0].held;
  }

  /** Loads rows into `table (columns)`. Text is made of `copyLine`s. */
  async copy(
    target: string,
    chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
    format: 'text' | 'binary' = 'text',
  ): Promise<void> {
    const client = await this.client();
    await pipeline(chunks, client.query(copyFrom(`COPY ${target} FROM STDIN (FORMAT ${format})`)));
  }

  /** The rows of a query in COPY's text format. It takes no parameters, so it must hold no user's text. */
  async copyOut(sql: string): Promise<Readable> {
    const client = await this.client();
    return client.query(copyTo(`COPY (${sql}) TO STDOUT`));
  }

  /** A large result, page by page. */
  async *pages<Row>(sql: string, parameters: unknown[], pageSize = 2000): AsyncGenerator<Row[]> {
    const cursor = `pages_${this.cursors++}`;
    await this.query(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, parameters);
    for (;;) {
      const rows = await this.query<Row>(`FETCH ${pageSize} FROM ${cursor}`);
      if (rows.length > 0) yield rows;
      if (rows.length < pageSize) return;
    }
  }

  /**
   * Gathers the tables' statistics where the query planner does not expect the rows. It takes a new workspace or review
   * for empty until autovacuum comes by, and would meanwhile compare every row with every other.
   */
  async analyseIfUnexpected(tables: string, { count, select, parameters }: Written): Promise<void> {
    if (count < ROWS_WORTH_ANALYSING) return;
    type Explained = { 'QUERY PLAN': [{ Plan: { 'Plan Rows': number } }] };
    const [explained] = await this.query<Explained>(`EXPLAIN (FORMAT JSON) ${select}`, parameters);
    if (explained['QUERY PLAN'][0].Plan['Plan Rows'] * TOLERATED_ERROR < count)
      await this.query(`ANALYZE (SKIP_LOCKED) ${tables}`);
  }

  /** For COPY, which goes past TypeORM. */
  private async client(): Promise<PoolClient> {
    if (this.runner instanceof LateSession) await this.runner.begin();
    return (await this.runner.connect()) as PoolClient;
  }
}
