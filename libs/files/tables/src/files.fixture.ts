import { zipSync } from 'fflate';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openTable, type TableOptions } from './table';

const folder = mkdtempSync(join(tmpdir(), 'sparewise-files-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
let written = 0;

export function fileOf(content: string | Uint8Array, name = 'table.csv') {
  const path = join(folder, String(written++));
  writeFileSync(path, content);
  return { path, name };
}

/** The header, then all rows. */
export async function cellsOf(content: string | Uint8Array, options?: TableOptions) {
  const table = await openTable(fileOf(content), options);
  const rows = [table.header];
  for await (const batch of table.batches()) rows.push(...batch.rows);
  return rows;
}

/** A cell: text, a number, or its own XML. */
type SheetCell = string | number | { xml: string };

function cellXml(cell: SheetCell) {
  if (typeof cell === 'object') return cell.xml;
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  return `<c t="inlineStr"><is><t>${cell.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></is></c>`;
}

/** A workbook in which style 1 is a date and style 2 pads to six digits. */
export function workbook(sheets: Record<string, SheetCell[][]>, properties = '') {
  const names = Object.keys(sheets);
  const each = (xml: (name: string, at: number) => string) => names.map(xml).join('');
  const rows = (name: string) => sheets[name].map((cells) => `<row>${cells.map(cellXml).join('')}</row>`).join('');
  const files = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${each((name, at) => `<sheet name="${name}" r:id="s${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Target="worksheets/${at}.xml"/>`)}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000000"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet><sheetData>${rows(name)}</sheetData></worksheet>`,
      ]),
    ),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, Buffer.from(xml)]))));
}
