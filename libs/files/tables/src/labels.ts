/** A label without its case, accents, spaces and punctuation, so that "Unit Cost" and unit_cost are the same. */
export function labelKey(label: string): string {
  if (/^[ -~]*$/.test(label)) return label.toLowerCase().replace(/[^a-z\d]/g, '');
  return label
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The column with the first of these labels that the table has, or -1. */
export function columnOf({ header }: { header: string[] }, ...labels: string[]): number {
  const keys = header.map(labelKey);
  return labels.map((label) => keys.indexOf(labelKey(label))).find((column) => column >= 0) ?? -1;
}

/** A cell as a message quotes it: short, and on one line. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
