import { addressText, countVariable, type Environment, readEnvironment } from '@sparewise/platform-core';
import { z } from 'zod';

const schema = z.object({
  SPAREWISE_OPS_LISTEN: addressText.optional(),
  SPAREWISE_METRICS_TOKEN: z.string().min(16).optional(),
  SPAREWISE_SHUTDOWN_SECONDS: countVariable.max(3600).default(20),
});

export type DaemonSettings = z.output<typeof schema>;

export function daemonSettings(environment: Environment): DaemonSettings {
  return readEnvironment(schema, environment);
}
