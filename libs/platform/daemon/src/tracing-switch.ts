import { type Environment, readEnvironment, type Telemetry } from '@sparewise/platform-core';
import { z } from 'zod';

export interface Tracing {
  sinks: Pick<Telemetry, 'startSpan' | 'traceparent'>;
  /** Sends the spans that are left. */
  flush(): Promise<void>;
}

const protocol = z.enum(['http/protobuf', 'http/json'], 'must be http/protobuf or http/json');
export type OtlpProtocol = z.infer<typeof protocol>;

const schema = z.object({
  OTEL_SDK_DISABLED: z.string().optional(),
  OTEL_TRACES_EXPORTER: z.enum(['otlp', 'none'], 'must be otlp or none').optional(),
  OTEL_EXPORTER_OTLP_ENDPOINT: z.url().optional(),
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: z.url().optional(),
});

/** Loads the SDK only where the standard variables ask for traces. */
export async function tracingIfAsked(service: string, environment: Environment): Promise<Tracing | undefined> {
  const values = readEnvironment(schema, environment);
  const endpoint = values.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT ?? values.OTEL_EXPORTER_OTLP_ENDPOINT;
  const exporter = values.OTEL_TRACES_EXPORTER ?? (endpoint ? 'otlp' : 'none');
  if (exporter === 'none' || values.OTEL_SDK_DISABLED?.toLowerCase() === 'true') return undefined;
  const name = `OTEL_EXPORTER_OTLP_${environment.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL ? 'TRACES_' : ''}PROTOCOL`;
  const chosen = readEnvironment(z.object({ [name]: protocol.default('http/protobuf') }), environment)[name];
  return (await import('./tracing')).startTracing(service, chosen);
}
