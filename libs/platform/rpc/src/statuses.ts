import type { RefusalKind } from '@sparewise/domain';
import { Status } from 'nice-grpc';

export const REFUSAL_STATUSES: Record<RefusalKind, Status> = {
  invalid: Status.INVALID_ARGUMENT,
  'not-found': Status.NOT_FOUND,
  conflict: Status.ABORTED,
  'too-large': Status.OUT_OF_RANGE,
};

/** A status travels in a header, and a header that is too long breaks the call. */
export const MAX_DETAILS_LENGTH = 2000;

/** Summaries and file reports can pass gRPC's default of 4 MB. Bulk data still goes by stream. */
export const MESSAGE_LIMITS = { 'grpc.max_receive_message_length': 64 * 2 ** 20 };
