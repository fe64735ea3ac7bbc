const WIDTH = 100;

/** Users' text must not steer the terminal, so control characters become spaces. */
const plain = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** Breaks the text at spaces. Lines after the first start with `indent`. */
export function wrap(text: string, indent = ''): string {
  const lines: string[] = [];
  for (const word of plain(text).split(' ')) {
    const last = lines.length - 1;
    if (last < 0) lines.push(word);
    else if (lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(indent + word);
  }
  return lines.join('\n');
}

/** Indented columns: the first aligned left, the others right. */
export function textTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, at: number): string => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  return rows.map((row) => plain(`  ${row.map(pad).join('  ')}`).trimEnd()).join('\n');
}
