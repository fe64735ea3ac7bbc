// The xlsx packages build a whole workbook in memory, which a million policies do not fit.
import { strToU8, Zip, ZipDeflate } from 'fflate';
import type { Cell } from './export-format';

export interface SheetColumn<Row> {
  label: string;
  /** In characters. */
  width: number;
  cell(row: Row): Cell;
}

/** Excel's limit, less the header. */
const ROWS_A_SHEET = 2 ** 20 - 1;
const PIECE_CHARACTERS = 2 ** 17;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Style 1 is bold, and style 2 the text format, in which a cell stays text even after it is edited. */
const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/>' +
  '</fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>' +
  '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf/><xf fontId="1" applyFont="1"/>' +
  '<xf numFmtId="49" applyNumberFormat="1"/></cellXfs></styleSheet>';

/** Control characters, which XML cannot hold, take Excel's own escape, and so does text that looks like one. */
function escapeText(text: string): string {
  return text
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(
      /_(?=x[0-9a-f]{4}_)|[^\t\n -\ufffd]/gi,
      (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    );
}

const columnLetter = (index: number): string => String.fromCharCode(65 + index);

function rowXml(cells: Cell[], number: number): string {
  const xml = cells.map((cell, at) => {
    const place = `r="${columnLetter(at)}${number}"`;
    if (typeof cell === 'number') return `<c ${place}><v>${cell}</v></c>`;
    if (!cell) return '';
    return `<c ${place} s="${number === 1 ? 1 : 2}" t="inlineStr"><is><t xml:space="preserve">${escapeText(cell)}</t></is></c>`;
  });
  return `<row r="${number}">${xml.join('')}</row>`;
}

function sheetStart<Row>(columns: SheetColumn<Row>[]): string {
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const widths = columns.map(
    ({ width }, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  const labels = columns.map(({ label }) => label);
  return (
    `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>` +
    `<cols>${widths.join('')}</cols><sheetData>${rowXml(labels, 1)}`
  );
}

function relationships(targets: [type: string, target: string][]): string {
  const list = targets.map(
    ([type, to], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${to}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list.join('')}</Relationships>`;
}

/** Everything in the archive but the sheets, by path. */
function packageParts(title: string, sheetCount: number): Record<string, string> {
  const sheets = Array.from({ length: sheetCount }, (_, at) => at + 1);
  const typed = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const names = sheets.map((n) => `<sheet name="${n === 1 ? title : `${title} ${n}`}" sheetId="${n}" r:id="rId${n}"/>`);
  return {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${typed('workbook.xml', 'sheet.main')}` +
      `${typed('styles.xml', 'styles')}${sheets.map((n) => typed(`worksheets/sheet${n}.xml`, 'worksheet')).join('')}</Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${names.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...sheets.map((n): [string, string] => ['worksheet', `worksheets/sheet${n}.xml`]),
      ['styles', 'styles.xml'],
    ]),
    'xl/styles.xml': STYLES,
  };
}

/** An xlsx file of up to 26 columns, as a stream. Rows that one sheet cannot hold go on to the next. */
export async function* writeWorkbook<Row>(
  title: string,
  columns: SheetColumn<Row>[],
  rows: Iterable<Row> | AsyncIterable<Row>,
  rowsASheet = ROWS_A_SHEET,
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const addFile = (path: string): ZipDeflate => {
    const file = new ZipDeflate(path, { level: 3 });
    zip.add(file);
    return file;
  };
  let sheetCount = 1;
  let sheet = addFile('xl/worksheets/sheet1.xml');
  let text = sheetStart(columns);
  let written = 0;
  const endSheet = (): void => {
    const filter = `<autoFilter ref="A1:${columnLetter(columns.length - 1)}${written + 1}"/>`;
    sheet.push(strToU8(`${text}</sheetData>${filter}</worksheet>`), true);
  };
  for await (const row of rows) {
    if (written === rowsASheet) {
      endSheet();
      [sheet, text, written] = [addFile(`xl/worksheets/sheet${++sheetCount}.xml`), sheetStart(columns), 0];
    }
    const cells = columns.map(({ cell }) => cell(row));
    text += rowXml(cells, ++written + 1);
    if (text.length < PIECE_CHARACTERS) continue;
    sheet.push(strToU8(text));
    text = '';
    yield* ready.splice(0);
  }
  endSheet();
  for (const [path, xml] of Object.entries(packageParts(title, sheetCount)))
    addFile(path).push(strToU8(XML + xml), true);
  zip.end();
  yield* ready;
}
