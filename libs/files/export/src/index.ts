export type { ExportFormat, ExportRow } from './export-format';
export { EXPORT_FORMAT_NAMES, exportFormat } from './formats';
export { inSourceNames } from './source-names';
