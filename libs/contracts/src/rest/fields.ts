import { type GivenSettings, settingsSchema } from '@sparewise/domain';
import { z } from 'zod';
import { ruleSchema } from '../policy-changed';

/** Text that PostgreSQL can store. */
export function textField(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength)
    .refine((text) => !text.includes('\0'), 'must not hold a NUL character');
}

export const workspaceId = z
  .string()
  .regex(/^[a-z0-9][a-z0-9-]{0,62}$/, 'must be up to 63 lower-case letters, digits and hyphens');

export const nameField = textField(1000).min(1);
export const timeField = z.iso.datetime({ offset: true });
export const ruleField = ruleSchema.meta({ id: 'Rule' });
export const serial = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);

/** Paths and queries are text, and these read it. */
export const serialParameter = z.coerce.number('must be a number').pipe(serial);
export const flagParameter = z.stringbool().default(false);

export const pageQuery = z.strictObject({
  cursor: textField(4000).optional().describe('The `nextCursor` of the page before.'),
  limit: z.coerce.number('must be a number from 1 to 1000').int().min(1).max(1000).default(50),
});

export const reviewParams = z.object({ reviewId: z.uuid() });

export function pageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodOptional<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().optional().describe('Absent on the last page.') });
}

/**
 * Passes settings on as they were given, since parsing would fill in defaults that then hide the workspace's own.
 * The services check them.
 */
export const settingsField = z
  .record(z.string(), z.unknown())
  .refine((given) => isStorable(given, 8), 'must not be nested so deeply or hold a NUL character') as z.ZodType<
  GivenSettings,
  GivenSettings
>;

function isStorable(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return !String(value).includes('\0');
  return (
    depth > 0 &&
    Object.entries(value)
      .flat()
      .every((inner) => isStorable(inner, depth - 1))
  );
}

/** Schemas that the OpenAPI document shows in place of the one that parses. */
export const DOCUMENTED_AS = new Map<z.ZodType, z.ZodType>([[settingsField, settingsSchema.meta({ id: 'Settings' })]]);

type Fitting<Value> = <Schema extends z.ZodType>(
  schema: Schema & ([Value] extends [z.output<Schema>] ? unknown : never),
) => z.ZodType<Value>;

/** Names the schema of a domain type. It compiles only while every value of the type fits the schema. */
export function schemaOf<Value>(id: string): Fitting<Value> {
  return (schema) => (schema as z.ZodType).meta({ id }) as z.ZodType<Value>;
}
