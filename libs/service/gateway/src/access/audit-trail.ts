import { Injectable } from '@nestjs/common';
import { ActionTaken, type ItemOf } from '@sparewise/contracts';
import { InputError } from '@sparewise/domain';
import { Handles } from '@sparewise/platform-bus';
import { Database, pageOf, readCursor, type Sql } from '@sparewise/platform-database';
import { type Answer, Answers, type Call } from '../http/answers';

const END_OF_TIME = Date.parse('9999-01-01');

const PAGE = `
  SELECT id, at, actor, action, detail FROM audit_trail
  WHERE workspace = $1 AND (at, id) < ($2, $3) AND ($4 = '' OR actor = $4) AND starts_with(action, $5)
  ORDER BY at DESC, id DESC LIMIT $6`;

/** Who did what and when. Rows are only ever added. */
@Injectable()
export class AuditTrail {
  constructor(private readonly database: Database) {}

  /** Notes what the gateway does itself. Pass the transaction of the deed, where it has one. */
  record(action: Omit<ActionTaken, 'at'>, sql: Sql = this.database): Promise<void> {
    return this.append({ ...action, at: new Date().toISOString() }, sql);
  }

  @Handles(ActionTaken)
  async append({ workspace, at, actor, action, detail }: ActionTaken, sql: Sql): Promise<void> {
    const insert = 'INSERT INTO audit_trail (workspace, at, actor, action, detail) VALUES ($1, $2, $3, $4, $5)';
    await sql.query(insert, [workspace, at, actor, action, detail.replaceAll('\0', '')]);
  }

  @Answers('listAuditTrail')
  async list({ params, query }: Call<'listAuditTrail'>): Promise<Answer<'listAuditTrail'>> {
    const { cursor = '', actor = '', action = '', limit } = query;
    const [time, id] = readCursor(cursor, 2, 1) ?? [END_OF_TIME, 0];
    if (time < 0 || time > END_OF_TIME) throw new InputError('The cursor does not belong to this list.');
    const parameters = [params.workspace, new Date(time), id, actor, action, limit + 1];
    const rows = await this.database.query<Omit<ItemOf<'listAuditTrail'>, 'at'> & { at: Date }>(PAGE, parameters);
    return pageOf(rows, limit, (row) => [row.at.getTime(), row.id]);
  }
}
