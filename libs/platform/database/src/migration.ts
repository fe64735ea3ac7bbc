import type { MigrationInterface, QueryRunner } from 'typeorm';

export type Migration = new () => MigrationInterface;

/**
 * A TypeORM migration from SQL. `written` is an ISO time, which sets the order. Migrations only go forward:
 * the way back is a backup. Never edit one that has been released.
 */
export function sqlMigration(name: string, written: string, sql: string): Migration {
  return class implements MigrationInterface {
    readonly name = `${name}${Date.parse(written)}`;

    async up(runner: QueryRunner): Promise<void> {
      await runner.query(sql);
    }

    down(): Promise<void> {
      return Promise.reject(new Error(`${name} cannot be reverted. Restore a backup instead.`));
    }
  };
}
