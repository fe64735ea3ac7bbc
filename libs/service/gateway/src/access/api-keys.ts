import { Injectable } from '@nestjs/common';
import type { ItemOf } from '@sparewise/contracts';
import { InputError, Refusal } from '@sparewise/domain';
import { Database } from '@sparewise/platform-database';
import { type Answer, Answers, type Call } from '../http/answers';
import { AuditTrail } from './audit-trail';
import { pageByPosition, shown } from './rows';
import { digestOf, newSecret } from './secrets';

const PREFIX_LENGTH = 10;

const FIELDS = `position, id, name, role, prefix, created_by AS "createdBy", created_at AS "createdAt",
                expires_at AS "expiresAt", last_used_at AS "lastUsedAt", revoked_at AS "revokedAt"`;

/** The last use is noted to the minute, so that most requests write nothing. */
const USE = `
  WITH found AS (
    SELECT id, workspace, name, role, prefix FROM api_keys
    WHERE digest = $1 AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
  ), noted AS (
    UPDATE api_keys SET last_used_at = now()
    WHERE id = (SELECT id FROM found) AND (last_used_at IS NULL OR last_used_at < now() - interval '1 minute')
  )
  SELECT * FROM found`;

type KeyInUse = Pick<ItemOf<'listApiKeys'>, 'id' | 'name' | 'role' | 'prefix'> & { workspace: string };

/** Each key has one role in one workspace. Only its digest and its first characters are kept. */
@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly trail: AuditTrail,
  ) {}

  async use(digest: Buffer): Promise<KeyInUse | undefined> {
    return (await this.database.query<KeyInUse>(USE, [digest])).at(0);
  }

  @Answers('listApiKeys')
  list({ params, query }: Call<'listApiKeys'>): Promise<Answer<'listApiKeys'>> {
    const select = `SELECT ${FIELDS} FROM api_keys WHERE workspace = $1`;
    return pageByPosition(this.database, select, [params.workspace], { ...query, newestFirst: true });
  }

  @Answers('createApiKey')
  create({
    actor,
    params: { workspace },
    body: { name, role, expiresAt },
  }: Call<'createApiKey'>): Promise<Answer<'createApiKey'>> {
    const expiry = expiresAt === undefined ? undefined : new Date(expiresAt);
    if (expiry && expiry <= new Date()) throw new InputError('expiresAt must lie in the future.');
    const key = `spw_${newSecret()}`;
    const prefix = key.slice(0, PREFIX_LENGTH);
    return this.database.transaction(async (transaction) => {
      const [row] = await transaction.query<object>(
        `INSERT INTO api_keys (workspace, name, role, prefix, digest, created_by, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING ${FIELDS}`,
        [workspace, name, role, prefix, digestOf(key), actor, expiry],
      );
      await this.trail.record(
        { workspace, actor, action: 'api-key.create', detail: `${name} (${prefix}) as ${role}` },
        transaction,
      );
      return shown({ ...row, key });
    });
  }

  @Answers('revokeApiKey')
  async revoke({ actor, params: { workspace, keyId } }: Call<'revokeApiKey'>): Promise<undefined> {
    await this.database.transaction(async (transaction) => {
      const sql = `SELECT ${FIELDS} FROM api_keys WHERE workspace = $1 AND id = $2 FOR UPDATE`;
      const [key] = await transaction.query<ItemOf<'listApiKeys'>>(sql, [workspace, keyId]);
      if (!key) throw new Refusal('not-found', `There is no API key ${keyId}.`);
      if (key.revokedAt) return;
      await transaction.query('UPDATE api_keys SET revoked_at = now() WHERE id = $1', [keyId]);
      await this.trail.record(
        { workspace, actor, action: 'api-key.revoke', detail: `${key.name} (${key.prefix})` },
        transaction,
      );
    });
  }
}
