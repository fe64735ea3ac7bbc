import { InputError } from '@sparewise/domain';
import type { ExportFormat } from './export-format';
import { dynamics } from './formats/dynamics';
import { erpnext } from './formats/erpnext';
import { maximo } from './formats/maximo';
import { odoo } from './formats/odoo';
import { sap } from './formats/sap';
import { xlsx } from './formats/xlsx';

const FORMATS = new Map(Object.entries({ sap, maximo, odoo, erpnext, dynamics, xlsx }));

export const EXPORT_FORMAT_NAMES = [...FORMATS.keys()];

export function exportFormat(name: string): ExportFormat {
  const format = FORMATS.get(name.toLowerCase());
  if (!format) throw new InputError(`There is no export format ${name}. There are: ${EXPORT_FORMAT_NAMES.join(', ')}.`);
  return format;
}
