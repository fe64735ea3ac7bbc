export type CsvCell = string | number | boolean | null | undefined;

const NEEDS_QUOTES = /[",\r\n]|^\s|\s$/;
/** Apostrophes count too, so that text which already starts with one comes back whole. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** Keeps a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`. */
export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

export function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** One row of CSV, with its line end. */
export function csvLine(cells: readonly CsvCell[]): string {
  let line = csvCell(cells[0]);
  for (let at = 1; at < cells.length; at++) line += `,${csvCell(cells[at])}`;
  return `${line}\n`;
}

/** One row of CSV that is safe to open in a spreadsheet. Pass numbers as numbers, or a negative one is guarded. */
export function spreadsheetLine(cells: readonly CsvCell[]): string {
  return csvLine(cells.map((cell) => (typeof cell === 'string' ? guardFormula(cell) : cell)));
}
