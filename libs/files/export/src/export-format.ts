import type { StockRule } from '@sparewise/domain';

/** The policy of one part at one site. */
export interface ExportRow {
  part: string;
  site: string;
  description?: string;
  rule: StockRule;
  /** The rule that it replaces. */
  today?: StockRule;
  safetyStock?: number;
  class?: string;
  expectedFillRate?: number;
  reason?: string;
}

export type ExportRows = Iterable<ExportRow> | AsyncIterable<ExportRow>;

export type Cell = string | number | undefined;

export interface ExportFormat {
  title: string;
  fileName: string;
  contentType: string;
  /** The file, piece by piece, in constant memory. */
  write(rows: ExportRows): AsyncIterable<Uint8Array>;
}
