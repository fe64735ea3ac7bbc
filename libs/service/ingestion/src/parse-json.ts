import { InputError, messageOf } from '@sparewise/domain';

/** A document that a caller sent as text. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${what}: not JSON (${messageOf(error)})`);
  }
}
