import { SERVICE_NAMES, type ServiceName } from '@sparewise/contracts';
import { InputError } from '@sparewise/domain';
import { availableParallelism } from 'node:os';
import { z } from 'zod';

export type Environment = Record<string, string | undefined>;

/** Reads environment variables by a schema. An empty variable counts as unset. */
export function readEnvironment<Schema extends z.ZodType>(schema: Schema, environment: Environment): z.output<Schema> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new InputError(`Bad configuration. ${problems.join('; ')}`);
}

export const countVariable = z.coerce.number().int().positive();
const address = z.string().regex(/^\S+:\d+$/, 'must be host:port');

const schema = z.object({
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: 'must be a postgres:// URL' }),
  SPAREWISE_SCHEMA_PREFIX: z
    .string()
    .regex(/^[a-z][a-z0-9_]{0,40}$/, 'may hold small letters, digits and underscores')
    .default('sparewise_'),
  SPAREWISE_DATABASE_POOL: countVariable.min(10).default(30),
  SPAREWISE_SERVICE_TOKEN: z.string('must be set, to the same secret for every service').min(16),
  SPAREWISE_GRPC_LISTEN: address.default('127.0.0.1:0'),
  SPAREWISE_THREADS: countVariable.default(Math.min(availableParallelism(), 8)),
  SPAREWISE_BATCH_SIZE: countVariable.default(2000),
  SPAREWISE_KEEP_REVIEWS: countVariable.default(10),
  SPAREWISE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
});

/** What every service needs to know. A service reads its own further variables from `environment`. */
export class Config {
  readonly databaseUrl: string;
  /** Goes before a service's name to make that of its schema, so that installations can share a database. */
  readonly schemaPrefix: string;
  readonly databasePool: number;
  /** The secret that services show each other, and that outside gRPC callers show. */
  readonly serviceToken: string;
  readonly grpcListen: string;
  /** Worker threads for CPU work. */
  readonly threads: number;
  /** Part-sites in a batch. */
  readonly batchSize: number;
  /** Finished reviews kept for each workspace. */
  readonly keepReviews: number;
  readonly logLevel: string;
  /** Where each service answers gRPC. In one process, each fills in its own as it starts. */
  readonly addresses: Partial<Record<ServiceName, string>> = {};

  constructor(readonly environment: Environment) {
    const values = readEnvironment(schema, environment);
    this.databaseUrl = values.DATABASE_URL;
    this.schemaPrefix = values.SPAREWISE_SCHEMA_PREFIX;
    this.databasePool = values.SPAREWISE_DATABASE_POOL;
    this.serviceToken = values.SPAREWISE_SERVICE_TOKEN;
    this.grpcListen = values.SPAREWISE_GRPC_LISTEN;
    this.threads = values.SPAREWISE_THREADS;
    this.batchSize = values.SPAREWISE_BATCH_SIZE;
    this.keepReviews = values.SPAREWISE_KEEP_REVIEWS;
    this.logLevel = values.SPAREWISE_LOG_LEVEL;
    for (const service of SERVICE_NAMES) {
      const name = addressVariable(service);
      this.addresses[service] = readEnvironment(z.object({ [name]: address.optional() }), environment)[name];
    }
  }
}

export function addressVariable(service: ServiceName): string {
  return `SPAREWISE_${service.toUpperCase()}_ADDRESS`;
}
