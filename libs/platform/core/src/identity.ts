import type { ServiceName } from '@sparewise/contracts';

/** Which service a provider belongs to. */
export class Identity {
  constructor(readonly service: ServiceName) {}
}
