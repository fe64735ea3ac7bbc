import { InputError, type PartTerms } from '@sparewise/domain';

/** A further column of the parts file, in lower case with underscores between words. Undefined where it is blank. */
export function wordColumn({ attributes }: PartTerms, column: string): string | undefined {
  if (!attributes || !Object.hasOwn(attributes, column)) return undefined;
  return attributes[column].trim().toLowerCase().replace(/\s+/g, '_') || undefined;
}

/** A further column as a number. A comma is a decimal mark, unless it could as well mark thousands. */
export function numberColumn(part: string, terms: PartTerms, column: string): number | undefined {
  const text = wordColumn(terms, column);
  if (text === undefined) return undefined;
  const value = Number(/,\d{3}$/.test(text) ? text : text.replace(',', '.'));
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `part ${part}: ${column} is "${terms.attributes?.[column]}"; write a plain number such as 1250.5`,
  );
}
