import type { EventType } from '@sparewise/contracts';
import type { Transaction } from '@sparewise/platform-database';

/**
 * Applies one event. All that it writes through `transaction` commits together with the record that the event was
 * applied. `signal` is aborted when the service stops. A Refusal sends the event to the dead letters at once.
 */
export type Handler<Data> = (data: Data, transaction: Transaction, signal: AbortSignal) => Promise<void>;

export interface BoundHandler {
  event: EventType;
  handle: Handler<unknown>;
}

const registry = new WeakMap<object, BoundHandler[]>();

/** Marks a provider's method as a handler of an event. */
export function Handles<Data>(event: EventType<Data>) {
  return <Method extends Handler<Data>>(
    prototype: object,
    _name: string,
    { value }: TypedPropertyDescriptor<Method>,
  ): void => {
    registry.set(prototype, [...(registry.get(prototype) ?? []), { event, handle: value as Handler<unknown> }]);
  };
}

export function handlersOf(provider: object): BoundHandler[] {
  const marked = registry.get(Object.getPrototypeOf(provider) as object) ?? [];
  return marked.map(({ event, handle }) => ({ event, handle: handle.bind(provider) }));
}
