import { type GivenSettings, InputError, resolveSettings } from '@sparewise/domain';

/** The value, if it is one of those allowed. An empty one stands for `fallback`, where there is one. */
export function oneOf<Value extends string>(
  name: string,
  value: string,
  allowed: readonly Value[],
  fallback?: Value,
): Value {
  const chosen = value === '' ? fallback : allowed.find((option) => option === value);
  if (chosen === undefined) throw new InputError(`${name} must be one of ${allowed.join(', ')}.`);
  return chosen;
}

export function readSettings(json: string): GivenSettings {
  let given: unknown;
  try {
    given = JSON.parse(json || '{}') ?? {};
  } catch {
    throw new InputError('The settings are not JSON.');
  }
  resolveSettings(given);
  return given as GivenSettings;
}
