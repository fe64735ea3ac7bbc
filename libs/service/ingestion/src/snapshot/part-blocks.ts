// The sorted list of part-rows.ts, as blocks of COPY's text that each hold whole parts.
import { type Day, MOVEMENT_TYPES, type MovementType } from '@sparewise/domain';
import { type CatalogueContext, emptyPartRows, type Imported, type PartRows } from '@sparewise/engine-catalogue';
import { CopyCells } from '@sparewise/platform-runtime';
import { type Extras, type MovementSink, readBundle } from '../ledger/bundles';
import type { LedgerFile } from '../ledger/files';

export const PART_TABLES = ['parts', 'policies', 'stock'] as const;
type PartTable = (typeof PART_TABLES)[number];

/** A row's kind travels as its place in this list. */
export const KINDS = [...MOVEMENT_TYPES, ...PART_TABLES, 'bundle'] as const;

/** Of the other types, a review needs only the movements that have a price. */
export const PLANNING_TYPES: MovementType[] = ['issue', 'return', 'planned', 'order', 'receipt'];

/** Where the last part that has a whole line begins. Its rows may go on in the next bytes. */
function startOfLastPart(bytes: Buffer): number {
  const lineBefore = (start: number): number => (start < 2 ? 0 : bytes.lastIndexOf('\n', start - 2) + 1);
  let start = lineBefore(bytes.lastIndexOf('\n') + 1);
  const key = bytes.subarray(start, bytes.indexOf('\t', start) + 1);
  const hasKey = (at: number): boolean => key.equals(bytes.subarray(at, at + key.length));
  while (start > 0 && hasKey(lineBefore(start))) start = lineBefore(start);
  return start;
}

/** Cuts the stream between parts, about every `blockBytes`. */
export async function* blocksOf(chunks: AsyncIterable<Buffer>, blockBytes: number): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let [size, enough] = [0, blockBytes];
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((size += chunk.length) < enough) continue;
    const bytes = Buffer.concat(held);
    const end = startOfLastPart(bytes);
    held = [bytes.subarray(end)];
    size -= end;
    // Doubling keeps a part with very many rows from being joined and searched again and again.
    enough = Math.max(blockBytes, 2 * size);
    if (end > 0) yield bytes.subarray(0, end);
  }
  if (size > 0) yield Buffer.concat(held);
}

/** Gathers lines into the rows of one part after another. */
class PartGatherer {
  /** The parts that are complete. */
  readonly done: [string, PartRows][] = [];
  private readonly files: Map<number, LedgerFile>;
  private part: string | undefined;
  private site: string | undefined;
  private rows = emptyPartRows();
  private master: { kind: PartTable; line: number; imported: Imported<never> }[] = [];
  /** Of the line that is being read. */
  private file!: LedgerFile;
  private original = '';

  constructor(
    files: LedgerFile[],
    private readonly context: CatalogueContext,
    private readonly allTypes: boolean,
  ) {
    this.files = new Map(files.map((file) => [file.id, file]));
  }

  add(cells: CopyCells): void {
    const part = cells.textLike(this.part);
    if (part !== this.part) this.endPart();
    this.part = part;
    const kind = KINDS[cells.number()];
    this.file = this.files.get(cells.number()) as LedgerFile;
    const line = cells.number();
    if (!cells.skipNull()) return this.addLoose(cells, part, kind as MovementType, line);
    cells.skipNull();
    this.original = cells.skipNull() ? part : cells.text();
    if (kind === 'bundle') return readBundle(cells.text(), this.addMovement);
    const { id: file, name: fileName, source, layout } = this.file;
    const imported = { source, layout, file, fileName, line, row: JSON.parse(cells.text()) as never };
    this.master.push({ kind: kind as PartTable, line, imported });
  }

  endPart(): void {
    if (this.part === undefined || this.master.length + this.rows.movements.length === 0) return;
    this.master.sort((a, b) => a.imported.file - b.imported.file || a.line - b.line);
    for (const { kind, imported } of this.master) this.rows[kind].push(imported);
    this.done.push([this.part, this.rows]);
    this.rows = emptyPartRows();
    this.master = [];
  }

  private addLoose(cells: CopyCells, part: string, type: MovementType, line: number): void {
    const quantity = cells.number();
    const day = cells.number();
    this.site = cells.skipNull() ? undefined : cells.textLike(this.site);
    const extras = cells.skipNull()
      ? undefined
      : (JSON.parse(cells.text()) as [...Required<Extras>, original: string | null]);
    this.original = extras?.[5] ?? part;
    this.addMovement(line, day, quantity, type, this.site, extras as Extras | undefined);
  }

  private readonly addMovement: MovementSink = (line, day, quantity, type, site, extras) => {
    const unitCost = extras?.[3] ?? undefined;
    if (!this.isInTime(day, type) || !(this.allTypes || unitCost !== undefined || PLANNING_TYPES.includes(type)))
      return;
    const { id: file, name: fileName, source } = this.file;
    this.rows.movements.push({
      source,
      file,
      fileName,
      line,
      day,
      type,
      quantity,
      site,
      part: this.original,
      id: extras?.[0] ?? undefined,
      reference: extras?.[1] ?? undefined,
      unit: extras?.[2] ?? undefined,
      unitCost,
      dueDay: extras?.[4] ?? undefined,
    });
  };

  /** Of what is dated after `asOf`, only strays are of interest, and planned demand where the settings say so. */
  private isInTime(day: Day, type: MovementType): boolean {
    const { asOf, plausibleDays, settings } = this.context;
    if (day <= asOf) return true;
    if (type === 'planned') return settings.import.future_planned;
    return (type === 'issue' || type === 'return') && Number.isFinite(plausibleDays.last) && day > plausibleDays.last;
  }
}

/** With `allTypes`, transfers, scrap and adjustments are among the rows. */
export function* partsOfBlock(
  block: Uint8Array,
  files: LedgerFile[],
  context: CatalogueContext,
  allTypes = false,
): Generator<[string, PartRows]> {
  const gatherer = new PartGatherer(files, context, allTypes);
  const cells = new CopyCells(block);
  while (!cells.done) {
    gatherer.add(cells);
    if (gatherer.done.length > 0) yield* gatherer.done.splice(0);
  }
  gatherer.endPart();
  yield* gatherer.done;
}
