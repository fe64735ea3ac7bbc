import { Injectable } from '@nestjs/common';
import {
  type BatchKind,
  BatchServiceDefinition,
  type ReadBatchesRequest,
  type ReadBatchesResponse,
} from '@sparewise/contracts';
import { Refusal } from '@sparewise/domain';
import { Identity } from '@sparewise/platform-core';
import { Database, sqlMigration, type Transaction } from '@sparewise/platform-database';
import { RpcClients } from '@sparewise/platform-rpc';
import { asJson, type Packed } from '@sparewise/platform-runtime';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { RecentBatches } from './recent-batches';

export const batchTable = sqlMigration(
  'BatchTable',
  '2026-12-20T00:00:01Z',
  `CREATE TABLE batches (
     review_id uuid NOT NULL,
     kind text NOT NULL,
     batch integer NOT NULL,
     data bytea NOT NULL,
     PRIMARY KEY (review_id, kind, batch)
   );
   ALTER TABLE batches ALTER data SET STORAGE EXTERNAL`,
);

@Entity('batches')
export class BatchRow {
  @PrimaryColumn('uuid', { name: 'review_id' }) reviewId!: string;
  @PrimaryColumn('text') kind!: string;
  @PrimaryColumn('integer') batch!: number;
  @Column('bytea') data!: Buffer;
}

const BATCHES_A_READ = 8;
const PIECE_BYTES = 2 ** 20;

// Every step runs these several times, and building them from the entity costs more than running them.
const SAVE = `
  INSERT INTO batches (review_id, kind, batch, data) VALUES ($1, $2, $3, $4)
  ON CONFLICT (review_id, kind, batch) DO UPDATE SET data = excluded.data`;
const READ = `
  SELECT batch, data FROM batches WHERE review_id = $1 AND kind = $2 AND batch BETWEEN $3 AND $4
  ORDER BY batch LIMIT ${BATCHES_A_READ}`;

/** Without `batch` it is batch 0, where a kind with a single value lives. */
export interface BatchAddress {
  reviewId: string;
  batch?: number;
}

function keyOf({ owner, name }: BatchKind<unknown>, { reviewId, batch = 0 }: BatchAddress): string {
  return `${reviewId} ${owner} ${name} ${batch}`;
}

/** The bulk data of reviews. A service stores its own kinds, and reads the others' from their owners over gRPC. */
@Injectable()
export class Batches {
  constructor(
    private readonly database: Database,
    private readonly clients: RpcClients,
    private readonly identity: Identity,
    private readonly recent: RecentBatches,
  ) {}

  async save<Value>(
    transaction: Transaction,
    kind: BatchKind<Value>,
    at: BatchAddress,
    data: Packed<NoInfer<Value>>,
  ): Promise<void> {
    const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    await transaction.query(SAVE, [at.reviewId, kind.name, at.batch ?? 0, bytes]);
    transaction.afterCommit.add(this.recent.stage(keyOf(kind, at), bytes));
  }

  /** Reads what is committed. */
  async read<Value>(kind: BatchKind<Value>, at: BatchAddress): Promise<Packed<Value>> {
    const known = this.recent.find(keyOf(kind, at));
    if (known) return known;
    const { reviewId, batch = 0 } = at;
    const [found] = await this.collect(kind, { reviewId, kind: kind.name, batch });
    if (!found) throw new Refusal('not-found', `Review ${reviewId} has no ${kind.name} any more.`);
    this.recent.stage(keyOf(kind, at), found)();
    return found;
  }

  /** All committed batches of a kind, in order. */
  readAll<Value>(kind: BatchKind<Value>, reviewId: string): Promise<Packed<Value>[]> {
    return this.collect(kind, { reviewId, kind: kind.name });
  }

  async *readBatches({ reviewId, kind, batch, asStored }: ReadBatchesRequest): AsyncGenerator<ReadBatchesResponse> {
    const last = batch ?? 2 ** 31 - 1;
    for (let next = batch ?? 0; next <= last;) {
      const rows = await this.database.query<Pick<BatchRow, 'batch' | 'data'>>(READ, [reviewId, kind, next, last]);
      for (const row of rows) {
        const data = asStored ? row.data : asJson(row.data);
        for (let at = 0; at < data.length; at += PIECE_BYTES)
          yield { batch: row.batch, data: data.subarray(at, at + PIECE_BYTES) };
        next = row.batch + 1;
      }
      if (rows.length < BATCHES_A_READ) return;
    }
  }

  private async collect({ owner }: BatchKind<unknown>, request: ReadBatchesRequest): Promise<Uint8Array[]> {
    const source = owner === this.identity.service ? this : this.clients.of(owner, BatchServiceDefinition);
    const pieces = new Map<number, Uint8Array[]>();
    for await (const { batch, data } of source.readBatches({ asStored: true, ...request }))
      pieces.set(batch, [...(pieces.get(batch) ?? []), data]);
    return [...pieces.values()].map((list) => Buffer.concat(list));
  }
}
