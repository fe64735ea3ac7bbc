import { countVariable, type Environment, type Log, readEnvironment } from '@sparewise/platform-core';
import kafkajs, { type Kafka } from 'kafkajs';
import { createRequire } from 'node:module';
import { z } from 'zod';

const schema = z.object({
  KAFKA_BROKERS: z
    .string('must be set, as host:port[,host:port]')
    .regex(/^\S+:\d+(,\s*\S+:\d+)*$/, 'must be host:port[,host:port]'),
  /** Goes before every topic and group, so that installations can share a cluster. */
  KAFKA_PREFIX: z
    .string()
    .regex(/^[\w.-]+$/, 'may hold letters, digits, dots and hyphens')
    .default(''),
  /** For the topics that Sparewise creates. It is the most replicas that can share a review's batches. */
  KAFKA_PARTITIONS: countVariable.default(12),
  KAFKA_SESSION_TIMEOUT_MS: countVariable.default(15_000),
});

export type KafkaSettings = z.output<typeof schema>;

export function kafkaSettings(environment: Environment): KafkaSettings {
  return readEnvironment(schema, environment);
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests(this: RequestQueue): void;
}

// With nothing waiting, kafkajs still checks each connection's queue every millisecond, which costs 8% of a core.
const queue = (createRequire(import.meta.url)('kafkajs/src/network/requestQueue') as { prototype: RequestQueue })
  .prototype;
const scheduleCheck = queue.scheduleCheckPendingRequests;
queue.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) scheduleCheck.call(this);
};

export function kafkaClient(settings: KafkaSettings, log: Log): Kafka {
  return new kafkajs.Kafka({
    clientId: 'sparewise',
    brokers: settings.KAFKA_BROKERS.split(',').map((broker) => broker.trim()),
    connectionTimeout: 5000,
    retry: { initialRetryTime: 100, maxRetryTime: 1000, retries: 4 },
    // It reports each step of an ordinary rebalance as an error. What matters reaches us as a rejection or a crash.
    logLevel: kafkajs.logLevel.WARN,
    logCreator: () => (entry) =>
      log.debug(entry.log.message, { kafka: entry.namespace, cause: entry.log.error as unknown }),
  });
}
