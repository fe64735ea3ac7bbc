import { Injectable } from '@nestjs/common';
import type { Role } from '@sparewise/contracts';
import { Database } from '@sparewise/platform-database';
import { type Answer, Answers, type Call } from '../http/answers';
import { requirePermission } from '../http/permissions';
import { AuditTrail } from './audit-trail';
import type { Caller } from './callers';
import { pageByPosition, shown } from './rows';

/** The workspaces in which a caller has a role. It takes the parameters of `claimsOf`. */
const OWN = `
  SELECT * FROM (
    SELECT id, position, name, created_at AS "createdAt",
           CASE WHEN $1 THEN 'admin' WHEN id = $2 THEN $3
                ELSE (SELECT role FROM members WHERE workspace = workspaces.id AND members.name = $4) END AS role
    FROM workspaces
  ) own WHERE role IS NOT NULL`;

function claimsOf({ operator, grant, kind, name }: Caller): unknown[] {
  return [operator, grant?.workspace, grant?.role, kind === 'user' ? name : null];
}

@Injectable()
export class Workspaces {
  constructor(
    private readonly database: Database,
    private readonly trail: AuditTrail,
  ) {}

  async roleOf(caller: Caller, workspace: string): Promise<Role | undefined> {
    return (await this.find(caller, workspace)).at(0)?.role;
  }

  @Answers('listWorkspaces')
  list({ caller, query }: Call<'listWorkspaces'>): Promise<Answer<'listWorkspaces'>> {
    return pageByPosition(this.database, OWN, claimsOf(caller), query);
  }

  @Answers('getWorkspace')
  async get({ caller, params }: Pick<Call<'getWorkspace'>, 'caller' | 'params'>): Promise<Answer<'getWorkspace'>> {
    return shown((await this.find(caller, params.workspace))[0]);
  }

  @Answers('putWorkspace')
  async put({ caller, actor, role, params, body: { name } }: Call<'putWorkspace'>): Promise<Answer<'putWorkspace'>> {
    const { workspace } = params;
    await this.database.transaction(async (transaction) => {
      const insert = 'INSERT INTO workspaces (id, name) VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING id';
      if ((await transaction.query(insert, [workspace, name ?? workspace])).length > 0) {
        return this.trail.record(
          { workspace, actor, action: 'workspace.create', detail: name ?? workspace },
          transaction,
        );
      }
      const rename = 'UPDATE workspaces SET name = $2 WHERE id = $1 AND name <> $2 RETURNING id';
      if (!name || (await transaction.query(rename, [workspace, name])).length === 0) return;
      requirePermission(role, 'manage', 'Renaming');
      await this.trail.record({ workspace, actor, action: 'workspace.rename', detail: name }, transaction);
    });
    return this.get({ caller, params });
  }

  private find(caller: Caller, workspace: string): Promise<{ role: Role }[]> {
    return this.database.query(`${OWN} AND id = $5`, [...claimsOf(caller), workspace]);
  }
}
