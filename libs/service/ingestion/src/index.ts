import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@sparewise/platform-host';
import { ConnectionConfig } from './connections/connection-config';
import { ConnectionsController } from './connections/connections.controller';
import { connectionTables } from './connections/connections.migration';
import { CONNECTION_ENTITIES } from './connections/entities';
import { Pull } from './connections/pull';
import { Push } from './connections/push';
import { Runner } from './connections/runner';
import { RunsController } from './connections/runs.controller';
import { DoubtAnswerRow } from './doubts/answers';
import { DoubtsController } from './doubts/doubts.controller';
import { answerTable, doubtTables } from './doubts/doubts.migration';
import { RaisedDoubtRow } from './doubts/raised-doubts';
import { DismissalEntity, dismissalTable } from './duplicates/dismissal.entity';
import { DuplicatesController } from './duplicates/duplicates.controller';
import { Feeds } from './feeds/feeds';
import { MovementsController } from './feeds/movements.controller';
import { Holdings } from './holdings/holdings';
import { HoldingsController } from './holdings/holdings.controller';
import { Importer } from './imports/importer';
import { IngestionController } from './ingestion.controller';
import { bundleTables } from './ledger/bundles.migration';
import { LEDGER_ENTITIES } from './ledger/entities';
import { fullSnapshotTables } from './ledger/snapshots.migration';
import { ledgerTables } from './ledger/tables';
import { LiveLedgerController } from './live/live-ledger.controller';
import { NetworkTablesModule } from './network-tables/network-tables.module';
import { SnapshotsController } from './snapshot/snapshots.controller';
import { WorkspaceCounts } from './workspace/counts';
import { erasure } from './workspace/erasure';

@Module({
  imports: [NetworkTablesModule],
  controllers: [
    IngestionController,
    ConnectionsController,
    RunsController,
    DoubtsController,
    DuplicatesController,
    HoldingsController,
    LiveLedgerController,
    MovementsController,
    SnapshotsController,
  ],
  providers: [Importer, Holdings, Feeds, WorkspaceCounts, ConnectionConfig, Runner, Pull, Push],
})
class IngestionModule {}

export const ingestionService: ServiceDefinition = {
  name: 'ingestion',
  module: IngestionModule,
  entities: [...LEDGER_ENTITIES, ...CONNECTION_ENTITIES, RaisedDoubtRow, DoubtAnswerRow, DismissalEntity],
  migrations: [
    ledgerTables,
    fullSnapshotTables,
    doubtTables,
    answerTable,
    dismissalTable,
    connectionTables,
    bundleTables,
  ],
  erasure,
};
