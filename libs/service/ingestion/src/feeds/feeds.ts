import { Injectable } from '@nestjs/common';
import {
  type MovementBooked,
  movementSchema,
  type PushedMovement,
  type PushMovementsRequest,
  type PushMovementsResponse,
} from '@sparewise/contracts';
import { InputError, type MovementRow, Refusal, toDay } from '@sparewise/domain';
import { Database, type Transaction } from '@sparewise/platform-database';
import { Raw } from 'typeorm';
import { digestOf } from '../imports/store-file';
import { copyAll } from '../ledger/binary-copy';
import { FileEntity, ImportEntity, PushEntity } from '../ledger/entities';
import { addFile, filesInForce, noteContents } from '../ledger/files';
import { startImport } from '../ledger/import-log';
import { markRepeats } from '../ledger/repeats';
import { RowWriter } from '../ledger/row-writer';
import { checkName, openSource, type Source } from '../ledger/sources';

const MAX_PUSH = 10_000;
const KEY_DAYS = 30;

type Outcome = Omit<PushMovementsResponse, 'replayed'>;

/** The import that takes a source's pushes, and its one file. */
interface Feed {
  number: number;
  fileId: number;
  rows: number;
}

function toRow({ date, dueDate, type = 'issue', quantity, ...rest }: PushedMovement): MovementRow {
  const dates = { day: toDay(date), dueDay: dueDate === undefined ? undefined : toDay(dueDate) };
  if (type !== 'issue' && type !== 'return') return { ...rest, ...dates, type, quantity };
  return { ...rest, ...dates, type: quantity < 0 ? 'return' : type, quantity: Math.abs(quantity) };
}

function checkMovements(movements: unknown[]): PushedMovement[] {
  if (movements.length === 0) throw new InputError('There are no movements in the request.');
  if (movements.length > MAX_PUSH) throw new Refusal('too-large', `Push at most ${MAX_PUSH} movements at a time.`);
  const { data, error } = movementSchema.array().safeParse(movements);
  if (!error) return data;
  const problems = error.issues.map(
    ({ path: [at, field], message }) => `movement ${Number(at) + 1}, ${String(field)}: ${message}`,
  );
  throw new InputError(`Nothing was added. ${problems.slice(0, 10).join('; ')}`);
}

/** Movements that ERPs send as they are booked, over gRPC or Kafka. */
@Injectable()
export class Feeds {
  constructor(private readonly database: Database) {}

  async push(request: PushMovementsRequest): Promise<PushMovementsResponse> {
    const { workspace, actor } = request;
    const key = checkName('idempotency key', request.idempotencyKey);
    const movements = checkMovements(request.movements);
    return this.database.inTurn(workspace, async (transaction) => {
      const source = await openSource(transaction, workspace, request.source);
      const digest = digestOf([source.name, movements]);
      const earlier = await transaction.manager.findOneBy(PushEntity, { workspace, key });
      if (earlier && earlier.digest !== digest)
        throw new Refusal('conflict', `The idempotency key ${key} was used for other movements.`);
      const { added, repeated, importNumber } = earlier ?? (await this.append(transaction, source, movements, actor));
      if (!earlier)
        await transaction.manager.insert(PushEntity, { workspace, key, digest, added, repeated, importNumber });
      return { added, repeated, importNumber, replayed: earlier !== null };
    });
  }

  async book({ workspace, source, ...movement }: MovementBooked, transaction: Transaction): Promise<void> {
    await this.append(transaction, await openSource(transaction, workspace, source), [movement], 'kafka');
  }

  private async append(
    transaction: Transaction,
    source: Source,
    movements: PushedMovement[],
    actor: string,
  ): Promise<Outcome> {
    const feed = (await this.todaysFeed(transaction, source)) ?? (await this.startFeed(transaction, source, actor));
    const rows = movements.map(toRow);
    const writer = new RowWriter({ sourceId: source.id, id: feed.fileId, name: 'The push' });
    const lines = rows.map((_, at) => feed.rows + at + 1);
    await copyAll(transaction, [writer.movements(rows, lines)].values());
    await noteContents(transaction, feed.fileId, writer.contents());

    const inForce = (await filesInForce(transaction, source.workspace)).filter(
      ({ sourceId }) => sourceId === source.id,
    );
    const days = rows.map(({ day }) => day);
    const { movements: marked } = await markRepeats(transaction, inForce, {
      parts: [...new Set(rows.map(({ part }) => part))],
      ids: rows.flatMap(({ id }) => id ?? []),
      firstDay: Math.min(...days),
      lastDay: Math.max(...days),
    });
    const repeated = Math.min(rows.length, Math.max(0, marked));
    await transaction.manager
      .createQueryBuilder()
      .update(ImportEntity, { rowsAdded: () => 'rows_added + :added', rowsRepeated: () => 'rows_repeated + :repeated' })
      .where({ workspace: source.workspace, number: feed.number })
      .setParameters({ added: rows.length - repeated, repeated })
      .execute();
    return { added: rows.length - repeated, repeated, importNumber: feed.number };
  }

  /** A feed takes pushes until the day ends or the source sends a file, so that a newer row is never in an older file. */
  private async todaysFeed(transaction: Transaction, source: Source): Promise<Feed | undefined> {
    const { manager } = transaction;
    const newest = await manager.findOne(FileEntity, { where: { sourceId: source.id }, order: { id: 'DESC' } });
    if (!newest?.feed) return undefined;
    const [number] = newest.heldBy;
    const importedAt = Raw((column) => `${column} >= date_trunc('day', now(), 'UTC')`);
    const isOfToday = await manager.existsBy(ImportEntity, { workspace: source.workspace, number, importedAt });
    return isOfToday ? { number, fileId: newest.id, rows: newest.withId + newest.withoutId } : undefined;
  }

  private async startFeed(transaction: Transaction, source: Source, actor: string): Promise<Feed> {
    const pushedAt = Raw(() => `pushed_at < now() - interval '${KEY_DAYS} days'`);
    await transaction.manager.delete(PushEntity, { workspace: source.workspace, pushedAt });
    const number = await startImport(transaction, source, 'feed', actor);
    const fileId = await addFile(transaction, source, {
      heldBy: [number],
      feed: true,
      name: 'feed',
      digest: '',
      reading: '',
    });
    return { number, fileId, rows: 0 };
  }
}
