import { spreadsheetLine } from '@sparewise/files-tables';
import type { Cell, ExportFormat, ExportRow } from './export-format';

const PIECE_CHARACTERS = 2 ** 16;

interface ErpTable {
  title: string;
  fileName: string;
  fields: string[];
  cells(row: ExportRow): Cell[];
}

/** A CSV file in UTF-8 with the ERP's field names as its header. */
export function erpCsv({ title, fileName, fields, cells }: ErpTable): ExportFormat {
  return {
    title,
    fileName,
    contentType: 'text/csv; charset=utf-8',
    async *write(rows) {
      let text = spreadsheetLine(fields);
      for await (const row of rows) {
        if (text.length >= PIECE_CHARACTERS) {
          yield Buffer.from(text);
          text = '';
        }
        text += spreadsheetLine(cells(row));
      }
      yield Buffer.from(text);
    },
  };
}
