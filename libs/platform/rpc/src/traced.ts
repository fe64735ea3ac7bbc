import type { Span } from '@sparewise/platform-core';

/** Runs each step of a call within its span, and ends the span with the call. */
export async function* traced<Response>(
  span: Span,
  call: AsyncGenerator<Response, unknown, undefined>,
): AsyncGenerator<Response, unknown, undefined> {
  const steps: AsyncIterator<Response, unknown, undefined> = {
    next: () => span.run(() => call.next()),
    return: (value) => call.return(value),
    throw: (error) => call.throw(error),
  };
  let error: unknown;
  try {
    return yield* { [Symbol.asyncIterator]: () => steps };
  } catch (thrown) {
    throw (error = thrown);
  } finally {
    span.end({ error });
  }
}

export function rpcSpanNames(path: string): { name: string; attributes: Record<string, string> } {
  return { name: path.slice(1), attributes: { 'rpc.system.name': 'grpc', 'rpc.method': path.slice(1) } };
}
