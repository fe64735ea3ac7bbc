import {
  countVariable,
  type Environment,
  type Log,
  partitionsVariable,
  pemVariable,
  readEnvironment,
  together,
} from '@sparewise/platform-core';
import kafkajs, { type Kafka, type KafkaConfig, type SASLOptions } from 'kafkajs';
import { createRequire } from 'node:module';
import { z } from 'zod';
import { registerCodecs } from './codecs';
import { mendConnecting } from './connecting';
import { mendFetching } from './fetching';
import { mendStopping } from './stopping';

const schema = z
  .object({
    KAFKA_BROKERS: z
      .string('must be set, as host:port[,host:port]')
      .regex(/^\S+:\d+(,\s*\S+:\d+)*$/, 'must be host:port[,host:port]'),
    /** Goes before every topic and group, so that installations can share a cluster. */
    KAFKA_PREFIX: z
      .string()
      .regex(/^[\w.-]+$/, 'may hold letters, digits, dots and hyphens')
      .default(''),
    /** For the topics that Sparewise creates. It is the most replicas that can share a review's batches. */
    KAFKA_PARTITIONS: partitionsVariable,
    KAFKA_SESSION_TIMEOUT_MS: countVariable.max(100_000).default(15_000),
    KAFKA_TLS: z.stringbool('must be true or false').optional(),
    KAFKA_TLS_CA_FILE: pemVariable.optional(),
    KAFKA_TLS_CERT_FILE: pemVariable.optional(),
    KAFKA_TLS_KEY_FILE: pemVariable.optional(),
    KAFKA_SASL_MECHANISM: z
      .string()
      .toLowerCase()
      .pipe(z.enum(['plain', 'scram-sha-256', 'scram-sha-512']))
      .optional(),
    KAFKA_SASL_USERNAME: z.string().optional(),
    KAFKA_SASL_PASSWORD: z.string().optional(),
  })
  .check(
    together('KAFKA_TLS_CERT_FILE', 'KAFKA_TLS_KEY_FILE'),
    together('KAFKA_SASL_MECHANISM', 'KAFKA_SASL_USERNAME', 'KAFKA_SASL_PASSWORD'),
  )
  .refine((values) => values.KAFKA_TLS !== false || !(values.KAFKA_TLS_CA_FILE ?? values.KAFKA_TLS_CERT_FILE), {
    path: ['KAFKA_TLS'],
    error: 'is false, yet a certificate is given',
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

registerCodecs();
mendConnecting();
mendFetching();
mendStopping();

/** A certificate file turns TLS on, so that forgetting KAFKA_TLS sends no password in the clear. */
function security(settings: KafkaSettings): Pick<KafkaConfig, 'ssl' | 'sasl'> {
  const { KAFKA_TLS_CA_FILE: ca, KAFKA_TLS_CERT_FILE: cert, KAFKA_TLS_KEY_FILE: key } = settings;
  const { KAFKA_SASL_MECHANISM: mechanism, KAFKA_SASL_USERNAME: username, KAFKA_SASL_PASSWORD: password } = settings;
  return {
    ssl: settings.KAFKA_TLS || ca || cert ? { ca, cert, key } : undefined,
    sasl: mechanism && ({ mechanism, username, password } as SASLOptions),
  };
}

export function kafkaClient(settings: KafkaSettings, log: Log): Kafka {
  return new kafkajs.Kafka({
    clientId: 'sparewise',
    brokers: settings.KAFKA_BROKERS.split(',').map((broker) => broker.trim()),
    ...security(settings),
    connectionTimeout: 5000,
    retry: { initialRetryTime: 100, maxRetryTime: 1000, retries: 4 },
    // It reports each step of an ordinary rebalance as an error. What matters reaches us as a rejection or a crash.
    logLevel: kafkajs.logLevel.WARN,
    logCreator: () => (entry) =>
      log.debug(entry.log.message, { kafka: entry.namespace, cause: entry.log.error as unknown }),
  });
}
