import { InputError, messageOf, Refusal, type RefusalKind } from '@sparewise/domain';

/** The error as a worker threw it. A refusal loses its class on the way out of the thread, and gets it back here. */
export function restoredError(error: unknown): unknown {
  const kind = (error as { cause?: { refusal?: RefusalKind } } | undefined)?.cause?.refusal;
  if (kind === undefined || error instanceof Refusal) return error;
  return kind === 'invalid' ? new InputError(messageOf(error)) : new Refusal(kind, messageOf(error));
}
