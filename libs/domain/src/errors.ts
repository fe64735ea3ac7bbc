/** Why a request was refused. Each kind maps to one exit code, gRPC status and HTTP status. */
export type RefusalKind = 'invalid' | 'not-found' | 'conflict' | 'too-large';

/** An error that the user can put right. Its message is shown as it is, and it is never retried. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    // An error loses its class on the way out of a worker thread, but keeps its cause.
    super(message, { cause: { refusal: kind } });
  }
}

/** Bad input or usage. The message names the file, the line and the cause where there are any. */
export class InputError extends Refusal {
  constructor(message: string) {
    super('invalid', message);
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}
