import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Log, repeat, type Repeating, TIDY_AFTER_MS } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';

const EXPIRING_TABLES = ['sessions', 'tickets', 'idempotency_keys', 'request_counts'];

/** Deletes expired rows. Their readers ignore them anyway. */
@Injectable()
export class Housekeeping implements OnModuleInit, OnModuleDestroy {
  private sweeping?: Repeating;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    const sweeping = { afterMs: TIDY_AFTER_MS, everyMs: 600_000, log: this.log, what: 'Deleting expired rows' };
    this.sweeping = repeat(() => this.sweep(), sweeping);
  }

  async onModuleDestroy(): Promise<void> {
    await this.sweeping?.stop();
  }

  private async sweep(): Promise<void> {
    for (const table of EXPIRING_TABLES)
      await this.database.manager.createQueryBuilder().delete().from(table).where('expires_at < now()').execute();
  }
}
