import { type DynamicModule, type INestApplicationContext, Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { ServiceName } from '@sparewise/contracts';
import {
  AppliedOnce,
  BUS_ENTITIES,
  busTables,
  DeadLetters,
  DeadLettersController,
  EventServer,
  Inbox,
  Outbox,
  Relay,
  type Replay,
  StoppedReviews,
  stoppedReviewsTable,
  Transport,
} from '@sparewise/platform-bus';
import { Config, type DatabaseConfig, Identity, Log, Telemetry, Workers } from '@sparewise/platform-core';
import { Database, type Migration, type Transaction } from '@sparewise/platform-database';
import { RpcClients, RpcServer, ServiceTokenGuard } from '@sparewise/platform-rpc';
import { Batches, BatchRow, batchTable } from './batches';
import { BatchesController } from './batches.controller';
import { Erasure } from './erasure';
import { ErasureController } from './erasure.controller';
import { HealthController } from './health.controller';
import { connectMicroservice } from './microservices';
import { RecentBatches } from './recent-batches';
import { ReviewStartRow, ReviewStarts, reviewStartsTable } from './review-starts';

/** One service. Its providers can inject all that `platformModule` lists. */
export interface ServiceDefinition {
  name: ServiceName;
  module: Type;
  entities: (new () => object)[];
  migrations: Migration[];
  erasure?: Erasure;
  /** Puts right what a backup cannot hold. It runs in the restore's transaction, with no service running. */
  afterRestore?(transaction: Transaction, replay?: Replay): Promise<void>;
  /** For a service that also answers HTTP. */
  createApp?(root: DynamicModule, options: typeof NEST_OPTIONS): Promise<INestApplicationContext>;
}

/** The platform's and the service's own. */
export function migrationsOf({ migrations }: ServiceDefinition): Migration[] {
  return [busTables, batchTable, stoppedReviewsTable, reviewStartsTable, ...migrations];
}

/** What the services in one process share. */
export interface Shared {
  config: Config;
  log: Log;
  workers: Workers;
  transport: Transport;
  telemetry: Telemetry;
  recentBatches: RecentBatches;
}

const NEST_OPTIONS = { logger: false, abortOnError: false } as const;

@Module({})
class PlatformModule {}

function platformModule(
  { name, module, erasure = {} }: ServiceDefinition,
  shared: Shared,
  database: Database,
): DynamicModule {
  const values = [
    { provide: Identity, useValue: new Identity(name) },
    { provide: Config, useValue: shared.config },
    { provide: Log, useValue: shared.log },
    { provide: Workers, useValue: shared.workers },
    { provide: Transport, useValue: shared.transport },
    { provide: Telemetry, useValue: shared.telemetry },
    { provide: RecentBatches, useValue: shared.recentBatches },
    { provide: Erasure, useValue: erasure },
    { provide: Database, useValue: database },
  ];
  const providers = [
    ...values,
    Outbox,
    Relay,
    Inbox,
    AppliedOnce,
    StoppedReviews,
    DeadLetters,
    EventServer,
    RpcServer,
    ServiceTokenGuard,
    RpcClients,
    Batches,
    ReviewStarts,
  ];
  const controllers = [BatchesController, DeadLettersController, ErasureController, HealthController];
  return { module: PlatformModule, global: true, imports: [module], controllers, providers, exports: providers };
}

/** Connects to a service's schema, and migrates it. */
export function openSchema(
  definition: ServiceDefinition,
  { config, log }: { config: DatabaseConfig; log: Log },
): Promise<Database> {
  const { name } = definition;
  const entities = [...BUS_ENTITIES, BatchRow, ReviewStartRow, ...definition.entities];
  const schema = { name: config.schemaPrefix + name, entities, migrations: migrationsOf(definition) };
  return Database.open(schema, config, log.with({ service: name }));
}

/** A service with its schema migrated and its gRPC server listening. */
export class Service {
  private appClosed?: Promise<void>;

  private constructor(readonly app: INestApplicationContext) {}

  /** Takes over the database. A failure leaves no port, timer or connection that would keep the process alive. */
  static async open(definition: ServiceDefinition, shared: Shared, database: Database): Promise<Service> {
    const log = shared.log.with({ service: definition.name });
    let service: Service | undefined;
    try {
      const root = platformModule(definition, { ...shared, log }, database);
      const app = await (definition.createApp?.(root, NEST_OPTIONS) ??
        NestFactory.createApplicationContext(root, NEST_OPTIONS));
      service = new Service(app);
      await connectMicroservice(app, app.get(RpcServer), [app.get(ServiceTokenGuard)]).listen();
      return service;
    } catch (error) {
      await (service ?? database).close();
      throw error;
    }
  }

  async subscribe(): Promise<void> {
    await connectMicroservice(this.app, this.app.get(EventServer)).listen();
  }

  publish(): void {
    this.app.get(Relay).start();
  }

  /** Stops taking requests, and gives those in progress a moment to end. */
  async drain(): Promise<void> {
    await (this.appClosed ??= this.app.close());
    await this.app.get(RpcServer).close();
  }

  /** Stops taking and sending events. Work in progress is abandoned, and its event comes again. */
  async quiesce(): Promise<void> {
    await Promise.all([this.app.get(EventServer).close(), this.app.get(Relay).stop()]);
  }

  async close(): Promise<void> {
    const [server, clients, database] = [this.app.get(RpcServer), this.app.get(RpcClients), this.app.get(Database)];
    await (this.appClosed ??= this.app.close());
    clients.close();
    await server.close();
    await database.close();
  }
}
