import type { Abstract } from '@nestjs/common';
import type { ServiceName } from '@sparewise/contracts';
import { LocalTransport } from '@sparewise/platform-bus';
import { Config, type Environment, Log, Telemetry, Workers } from '@sparewise/platform-core';
import type { Database } from '@sparewise/platform-database';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { RecentBatches } from './recent-batches';
import { openSchema, Service, type ServiceDefinition, type Shared } from './service';

const PLAIN_GRPC = { SPAREWISE_GRPC_CERT_FILE: '', SPAREWISE_GRPC_KEY_FILE: '', SPAREWISE_GRPC_CA_FILE: '' };

/** The services of one process: one of them in the distributed stack, all of them in embedded mode. */
export class Host {
  private readonly services = new Map<ServiceName, Service>();
  private stopped?: Promise<void>;

  private constructor(readonly shared: Shared) {}

  /** An aborted signal ends the start, which otherwise waits for Kafka as long as it takes. */
  static async start(
    definitions: ServiceDefinition[],
    given: Pick<Shared, 'config' | 'log' | 'transport'> & Partial<Shared>,
    signal?: AbortSignal,
  ): Promise<Host> {
    const host = new Host({
      telemetry: new Telemetry(),
      recentBatches: new RecentBatches(),
      ...given,
      workers: given.workers ?? new Workers(given.config.threads),
    });
    const ended = new AbortController();
    try {
      const aborted = signal ? [once(signal, 'abort', { signal: ended.signal })] : [];
      await Promise.race([host.open(definitions), ...aborted]);
      signal?.throwIfAborted();
      return host;
    } catch (error) {
      await host.stop();
      throw error;
    } finally {
      ended.abort();
    }
  }

  /** Events go from each outbox straight to the handlers, and gRPC stays on loopback. `meanwhile` gets the threads at once. */
  static startEmbedded(
    definitions: ServiceDefinition[],
    environment: Environment,
    meanwhile?: (workers: Workers) => void,
  ): Promise<Host> {
    const defaults = { SPAREWISE_LOG_LEVEL: 'error', SPAREWISE_SERVICE_TOKEN: randomBytes(24).toString('hex') };
    const config = new Config({ ...defaults, ...environment, ...PLAIN_GRPC });
    const workers = new Workers(config.threads);
    meanwhile?.(workers);
    return Host.start(definitions, { config, workers, log: Log.at(config.logLevel), transport: new LocalTransport() });
  }

  /** One of a service's providers. */
  get<Provider>(name: ServiceName, provider: Abstract<Provider>): Provider {
    const service = this.services.get(name);
    if (!service) throw new Error(`The ${name} service does not run in this process.`);
    return service.app.get(provider);
  }

  /** Before `stop`, lets requests in progress end while the threads that they need are still there. */
  async drain(): Promise<void> {
    await Promise.all([...this.services.values()].map((service) => service.drain()));
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.close());
  }

  /** All subscribe before any publishes, since in one process a message with no subscriber is gone. */
  private async open(definitions: ServiceDefinition[]): Promise<void> {
    const databases = await this.openSchemas(definitions);
    const opening = definitions.map(async (definition, at) => {
      this.services.set(definition.name, await Service.open(definition, this.shared, databases[at]));
    });
    await Promise.allSettled(opening);
    await Promise.all(opening);
    await Promise.all([...this.services.values()].map((service) => service.subscribe()));
    for (const service of this.services.values()) service.publish();
  }

  /** All or none, so that no service starts to write beside a schema that is refused. */
  private async openSchemas(definitions: ServiceDefinition[]): Promise<Database[]> {
    const opening = definitions.map((definition) => openSchema(definition, this.shared));
    try {
      return await Promise.all(opening);
    } catch (error) {
      await Promise.allSettled(opening.map(async (database) => (await database).close()));
      throw error;
    }
  }

  private async close(): Promise<void> {
    const services = [...this.services.values()];
    const closeServices = async (): Promise<void> => {
      await Promise.all(services.map((service) => service.quiesce()));
      await this.shared.transport.close();
      await Promise.all(services.map((service) => service.close()));
    };
    await Promise.all([closeServices(), this.shared.workers.close()]);
  }
}
