export interface SpanStart {
  name: string;
  kind: 'server' | 'client' | 'consumer';
  /** The W3C traceparent that came with a request or message. A client span follows the span in hand instead. */
  parent?: string | null;
  attributes?: Record<string, string | number>;
}

export interface Span {
  /** Undefined where nothing is traced. */
  readonly traceparent?: string;
  /** Makes this the span in hand for the work, and for all that the work awaits. */
  run<Result>(work: () => Result): Result;
  end(outcome?: { error?: unknown; attributes?: SpanStart['attributes'] }): void;
}

/** What is timed, and the labels of each. */
export interface Timings {
  handler: { topic: string; outcome: 'applied' | 'failed' };
  request: { method: string; route: string; status: number };
  review: { kind: string };
}

const NO_SPAN: Span = { run: (work) => work(), end: () => undefined };

/** Where spans and timings go. By default nowhere, so that embedded mode loads no library for them. */
export class Telemetry {
  readonly startSpan: (start: SpanStart) => Span = () => NO_SPAN;
  /** That of the span in hand. */
  readonly traceparent: () => string | undefined = () => undefined;
  readonly observe: <Name extends keyof Timings>(name: Name, seconds: number, labels: Timings[Name]) => void = () =>
    undefined;

  constructor(sinks: Partial<Telemetry> = {}) {
    Object.assign(this, sinks);
  }
}
