import type { z } from 'zod';
import { HttpRefusal } from './problems';

const ERRORS_LISTED = 100;
const ERRORS_SPELT_OUT = 5;

const describeMissing: z.core.$ZodErrorMap = ({ input }) => (input === undefined ? 'is required' : undefined);

/** Parses one part of a request, or refuses it with a 400 that names each wrong field. */
export function parsePart<Value>(part: 'path' | 'query' | 'body', schema: z.ZodType<Value>, given: unknown): Value {
  const result = schema.safeParse(given, { error: describeMissing });
  if (result.success) return result.data;
  const errors = result.error.issues
    .slice(0, ERRORS_LISTED)
    .map(({ path, message }) => ({ path: path.join('.') || part, message: message.slice(0, 500) }));
  const detail = errors.slice(0, ERRORS_SPELT_OUT).map(({ path, message }) => `${path}: ${message}`);
  throw new HttpRefusal(400, detail.join('; '), { errors });
}

/** A parameter with no value counts as left out, as forms send it. */
export function withoutBlanks(query: unknown): object {
  return Object.fromEntries(Object.entries(query as object).filter(([, value]) => value !== ''));
}
