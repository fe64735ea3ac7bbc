import type { EventType, ServiceName } from '@sparewise/contracts';
import { Outbox } from '@sparewise/platform-bus';
import type { Environment } from '@sparewise/platform-core';
import { Database } from '@sparewise/platform-database';
import { Host, type ServiceDefinition } from '@sparewise/platform-host';
import { freshDatabase } from './database';

/** Runs services in this process on a fresh database. Their workers come from the last build. */
export async function startTestHost(services: ServiceDefinition[], environment: Environment = {}): Promise<Host> {
  return Host.startEmbedded(services, {
    ...environment,
    DATABASE_URL: environment.DATABASE_URL ?? (await freshDatabase()),
  });
}

/** Publishes an event from a service's outbox. */
export function publishFrom<Data>(host: Host, service: ServiceName, event: EventType<Data>, data: Data): Promise<void> {
  return host
    .get(service, Database)
    .transaction((transaction) => host.get(service, Outbox).publish(transaction, event, data));
}

/** A list that fills with the events of one type as they are published. */
export async function recordEvents<Data>(host: Host, event: EventType<Data>): Promise<Data[]> {
  const recorded: Data[] = [];
  await host.shared.transport.subscribe({
    group: 'test',
    topic: event.topic,
    concurrency: 1,
    deliver: async ({ data }) => void recorded.push(await event.schema.parseAsync(JSON.parse(data))),
  });
  return recorded;
}
