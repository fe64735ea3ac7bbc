import { InputError, messageOf, Refusal } from '@sparewise/domain';
import { posix } from 'node:path';
import { type ByteSource, gather, readBytes } from '../bytes';
import type { Grid } from '../grid';
import { LIMITS, tooLarge } from '../limits';
import { EXCEL_EPOCH, EXCEL_EPOCH_1904, readNumberStyles } from './xlsx-numbers';
import { readSharedStrings, readSheet, type Workbook } from './xlsx-sheet';
import { decodeEntities, parseXml } from './xml';
import { unzip } from './zip';

const WORKBOOK_FILES = /^xl\/(worksheets\/|_rels\/)?[^/]+\.(xml|rels)$/;

function damaged(name: string, error: unknown): Refusal {
  return error instanceof Refusal ? error : new InputError(`${name}: the workbook is damaged (${messageOf(error)})`);
}

function listSheets(files: Map<string, Buffer>): { sheets: [name: string, xml: Buffer][]; epoch: number } {
  const paths = new Map<string | undefined, string>();
  parseXml(files.get('xl/_rels/workbook.xml.rels'), {
    open(_, attributes) {
      const { Id: id, Target: target = '' } = attributes();
      paths.set(id, posix.resolve('/xl', target).slice(1).toLowerCase());
    },
  });
  const sheets: [string, Buffer][] = [];
  let epoch = EXCEL_EPOCH;
  parseXml(files.get('xl/workbook.xml'), {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904, ...others } = attributes();
      if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) epoch = EXCEL_EPOCH_1904;
      if (element !== 'sheet' || state !== 'visible') return;
      const path = paths.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1]) ?? '';
      const xml = files.get(path);
      if (xml) sheets.push([decodeEntities(name), xml]);
      else if (!path.includes('chartsheets/')) throw new Error(`sheet ${name} is missing`);
    },
  });
  return { sheets, epoch };
}

function sheetGrid(sheet: string, xml: Buffer, book: Workbook): Grid {
  let doubtfulText = false;
  return {
    format: 'xlsx',
    sheet,
    storesNumbers: () => !doubtfulText,
    *read() {
      try {
        yield* readSheet(xml, book, (text) => (doubtfulText ||= /^-?[1-9]\d{0,2}[.,]\d{3}-?$/.test(text)));
      } catch (error) {
        throw damaged(book.name, error);
      }
    },
  };
}

/** Each visible sheet of an Excel workbook. */
export async function xlsxGrids(source: ByteSource): Promise<Grid[]> {
  const { name } = source;
  const zip = Buffer.concat(await gather(source, readBytes(source), 'a workbook: save it as CSV'));
  try {
    const files = unzip(name, zip, WORKBOOK_FILES);
    if (!files.has('xl/workbook.xml')) {
      throw new InputError(`${name}: is a zip archive, but no xlsx workbook. Unpack it, or save it as xlsx or CSV`);
    }
    const { sheets, epoch } = listSheets(files);
    if (sheets.length > LIMITS.sheets) throw tooLarge(name, `is over the limit of ${LIMITS.sheets} sheets`);
    const strings = readSharedStrings(files.get('xl/sharedstrings.xml'));
    const book = { name, strings, epoch, styles: readNumberStyles(files.get('xl/styles.xml')) };
    return sheets.map(([sheet, xml]) => sheetGrid(sheet, xml, book));
  } catch (error) {
    throw damaged(name, error);
  }
}
