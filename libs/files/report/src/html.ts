/** Markup that is safe to put in a page. Anything else is text, and is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

/** `undefined` and `false` show nothing, so that a part of a page can depend on a condition. */
export type Content = Html | string | number | undefined | false | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function toMarkup(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(toMarkup).join('');
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Builds HTML or SVG from a template, escaping every value that is not itself `Html`. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.reduce((page, text, at) => page + toMarkup(values[at - 1]) + text));
}
