import { InputError, type InputRows, type MovementRow, type MovementType } from '@sparewise/domain';
import { type MasterKind, subjectOf } from '@sparewise/engine-catalogue';
import type { IdlePart } from '@sparewise/files-erp';
import { asStored, BinaryRows, type Load } from './binary-copy';
import { hasExtras } from './bundler';
import type { FileContents } from './files';
import { SubjectHashes } from './subject-hashes';

const MOVEMENT_COLUMNS = ['source_id', 'file_id', 'line', 'day', 'quantity', 'type', 'part', 'site'];
const EXTRA_COLUMNS = {
  id: 'id',
  reference: 'reference',
  unit: 'unit',
  unitCost: 'unit_cost',
  dueDay: 'due_day',
} as const;
const EXTRAS = Object.keys(EXTRA_COLUMNS) as (keyof typeof EXTRA_COLUMNS)[];
const MASTER_COLUMNS = 'master_rows (source_id, file_id, line, kind, part, subject, data)';

export const DEMAND_TYPES: MovementType[] = ['issue', 'return', 'planned'];

/** An index entry holds about 2,700 bytes. */
const PART_CHARACTERS = 500;

/** Turns one file's rows into loads for COPY, and notes what they come to. */
export class RowWriter {
  demandRows = 0;
  masterRows = 0;
  readonly subjects = new SubjectHashes();
  private readonly rows = new BinaryRows();
  private readonly masterKinds = new Set<MasterKind>();
  private readonly sites = new Set<string>();
  private readonly currencies = new Set<string>();
  /** Even a null takes PostgreSQL time, so a column is sent only once a row has filled it. */
  private readonly filled = { id: false, reference: false, unit: false, unitCost: false, dueDay: false };
  private withId = 0;
  private withoutId = 0;
  private firstDay = Infinity;
  private lastDay = -Infinity;

  constructor(private readonly file: { sourceId: number; id: number; name: string }) {}

  movements(movements: MovementRow[], lines: number[]): Load {
    const { rows, filled } = this;
    const withExtras = movements.filter(hasExtras);
    for (const extra of EXTRAS) filled[extra] ||= withExtras.some((row) => row[extra] !== undefined);
    const columns = [
      ...MOVEMENT_COLUMNS,
      ...EXTRAS.filter((extra) => filled[extra]).map((extra) => EXTRA_COLUMNS[extra]),
    ];
    for (let at = 0; at < movements.length; at++) {
      const movement = movements[at];
      this.noteMovement(movement, lines[at]);
      this.startRow(columns.length, lines[at]);
      rows.integer(movement.day);
      rows.double(movement.quantity);
      rows.text(movement.type);
      rows.text(movement.part);
      rows.text(movement.site);
      if (filled.id) rows.text(movement.id);
      if (filled.reference) rows.text(movement.reference);
      if (filled.unit) rows.text(movement.unit);
      if (filled.unitCost) rows.double(movement.unitCost);
      if (filled.dueDay) rows.integer(movement.dueDay);
    }
    return [`movements (${columns.join()})`, rows.take()];
  }

  masterData<Kind extends MasterKind>(kind: Kind, rows: InputRows[Kind][], lines: number[]): Load {
    if (rows.length > 0) this.masterKinds.add(kind);
    this.masterRows += rows.length;
    rows.forEach((row, at) => {
      const part = 'part' in row ? row.part : undefined;
      if (part !== undefined && part.length > PART_CHARACTERS) this.refusePart(lines[at]);
      if ('site' in row) note(this.sites, row.site);
      if ('rule' in row) note(this.sites, row.rule?.suppliedFrom);
      if ('currency' in row) note(this.currencies, row.currency);
      const subject = subjectOf(kind, row);
      this.subjects.add(kind, subject);
      this.masterRow(lines[at], [kind, part, subject, JSON.stringify(row)]);
    });
    return [MASTER_COLUMNS, this.rows.take()];
  }

  idleParts(parts: IdlePart[]): Load {
    for (const { part, site = '', line } of parts) this.masterRow(line, ['idle', part, `${part}\t${site}`, '{}']);
    return [MASTER_COLUMNS, this.rows.take()];
  }

  contents(): FileContents {
    const { withId, withoutId } = this;
    const [firstDay, lastDay] = withId + withoutId > 0 ? [this.firstDay, this.lastDay] : [null, null];
    const [sites, currencies] = [[...this.sites], [...this.currencies]];
    return { masterKinds: [...this.masterKinds], sites, currencies, withId, withoutId, firstDay, lastDay };
  }

  private noteMovement({ part, id, day, type }: MovementRow, line: number): void {
    if (part.length > PART_CHARACTERS) this.refusePart(line);
    if (id === undefined) this.withoutId++;
    else this.withId++;
    if (day < this.firstDay) this.firstDay = day;
    if (day > this.lastDay) this.lastDay = day;
    if (DEMAND_TYPES.includes(type)) this.demandRows++;
  }

  private masterRow(
    line: number,
    cells: [kind: string, part: string | undefined, subject: string, data: string],
  ): void {
    this.startRow(3 + cells.length, line);
    for (const cell of cells) this.rows.text(cell);
  }

  private startRow(cells: number, line: number): void {
    this.rows.startRow(cells);
    this.rows.integer(this.file.sourceId);
    this.rows.integer(this.file.id);
    this.rows.integer(line);
  }

  private refusePart(line: number): never {
    throw new InputError(
      `${this.file.name}, line ${line}: the part number is longer than ${PART_CHARACTERS} characters`,
    );
  }
}

function note(names: Set<string>, name: string | undefined): void {
  if (name !== undefined && !names.has(name)) names.add(asStored(name));
}
