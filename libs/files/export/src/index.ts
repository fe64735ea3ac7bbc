export type { ExportFormat, ExportRow } from './export-format';
export { EXPORT_FORMAT_NAMES, exportFormat } from './formats';
export { readPlanFolder } from './plan-folder';
export { inSourceNames } from './source-names';
