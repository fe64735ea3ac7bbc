import type { CompatServiceDefinition } from 'nice-grpc';

const registry = new WeakMap<object, CompatServiceDefinition>();

/** Marks a provider as the implementation of a gRPC service. A Refusal that it throws reaches the caller as one. */
export function Serves(definition: CompatServiceDefinition) {
  return (constructor: object): void => void registry.set(constructor, definition);
}

export function servedBy(provider: object): CompatServiceDefinition | undefined {
  return registry.get(provider.constructor);
}
