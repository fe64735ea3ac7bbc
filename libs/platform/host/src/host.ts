import type { Abstract } from '@nestjs/common';
import type { ServiceName } from '@sparewise/contracts';
import { LocalTransport, type Transport } from '@sparewise/platform-bus';
import { Config, type Environment, Log, Workers } from '@sparewise/platform-core';
import { randomBytes } from 'node:crypto';
import { Service, type ServiceDefinition, type Shared } from './service';

/** The services of one process: one of them in the distributed stack, all of them in embedded mode. */
export class Host {
  private readonly services = new Map<ServiceName, Service>();
  private stopped?: Promise<void>;

  private constructor(readonly shared: Shared) {}

  static async start(
    definitions: ServiceDefinition[],
    { config, log, transport }: { config: Config; log: Log; transport: Transport },
  ): Promise<Host> {
    const host = new Host({ config, log, transport, workers: new Workers(config.threads) });
    try {
      await host.open(definitions);
      return host;
    } catch (error) {
      await host.stop();
      throw error;
    }
  }

  /** Events go from each outbox straight to the handlers, and gRPC stays on loopback. */
  static startEmbedded(definitions: ServiceDefinition[], environment: Environment): Promise<Host> {
    const defaults = { SPAREWISE_LOG_LEVEL: 'error', SPAREWISE_SERVICE_TOKEN: randomBytes(24).toString('hex') };
    const config = new Config({ ...defaults, ...environment });
    return Host.start(definitions, { config, log: Log.at(config.logLevel), transport: new LocalTransport() });
  }

  /** One of a service's providers. */
  get<Provider>(name: ServiceName, provider: Abstract<Provider>): Provider {
    const service = this.services.get(name);
    if (!service) throw new Error(`The ${name} service does not run in this process.`);
    return service.app.get(provider);
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.close());
  }

  /** All subscribe before any publishes, since in one process a message with no subscriber is gone. */
  private async open(definitions: ServiceDefinition[]): Promise<void> {
    const opening = definitions.map(async (definition) => {
      this.services.set(definition.name, await Service.open(definition, this.shared));
    });
    await Promise.allSettled(opening);
    await Promise.all(opening);
    await Promise.all([...this.services.values()].map((service) => service.subscribe()));
    for (const service of this.services.values()) service.publish();
  }

  private async close(): Promise<void> {
    const services = [...this.services.values()];
    await Promise.all([...services.map((service) => service.quiesce()), this.shared.workers.close()]);
    await this.shared.transport.close();
    await Promise.all(services.map((service) => service.close()));
  }
}
