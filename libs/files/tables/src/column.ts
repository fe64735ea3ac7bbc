import { InputError } from '@sparewise/domain';
import type { RowBatch } from './grid';
import { quoted } from './labels';
import type { Table } from './table';

/** What spreadsheets and databases write for no value. */
const NO_VALUE = /^(|-{1,3}|[–—]|#?n\/?a|n\.a\.|null|none|nan|\\N)$/i;

export function isBlank(text: string): boolean {
  return text === '' || (text.length <= 4 && NO_VALUE.test(text));
}

export interface Cell {
  text: string;
  line: number;
}

/** How the cells seen so far fare under each spelling. */
export class Evidence<Spelling> {
  /** A cell that reads in two ways. */
  doubt?: Cell;
  private readonly fits: number[];

  constructor(
    private readonly spellings: readonly Spelling[],
    private readonly parse: (text: string, spelling: Spelling) => number,
  ) {
    this.fits = spellings.map(() => 0);
  }

  weigh(text: string, line: number): void {
    const readings = this.spellings.map((spelling) => this.parse(text, spelling));
    readings.forEach((reading, at) => (this.fits[at] += Number.isNaN(reading) ? 0 : 1));
    if (!this.doubt && new Set(readings.filter((reading) => !Number.isNaN(reading))).size > 1)
      this.doubt = { text, line };
  }

  /** The spellings that fit the most cells. */
  get leaders(): Spelling[] {
    const most = Math.max(...this.fits);
    return this.spellings.filter((_, at) => this.fits[at] === most);
  }
}

/** Reads the dates or numbers of one column, or of several that are spelled alike. */
export interface Column {
  /** Works out the spelling as far as this batch needs it. It comes before `read` on any of the batch's cells. */
  settle(batch: RowBatch): Promise<void>;
  /** NaN for a cell that is blank or cannot be read. */
  read(text: string): number;
  /** Why a cell cannot be read, as the end of a sentence about it. */
  problem(text: string): string;
  /** The value in each row, NaN for a blank one. A cell that cannot be read is an error. */
  values(batch: RowBatch): Promise<number[]>;
}

/** A spelling that the user gave. Unless it is binding, it decides only what the column leaves open. */
export interface Stated<Spelling> {
  spelling?: Spelling;
  binding?: boolean;
}

/**
 * A column's spelling is the one that fits most of its cells. The first batch usually shows it. Only when a cell
 * reads in two ways before then is the rest of the file searched.
 */
export abstract class SpelledColumn<Spelling> implements Column {
  protected spelling: Spelling;
  private settled: boolean;
  private readonly evidence: Evidence<Spelling>;

  constructor(
    protected readonly table: Table,
    private readonly columns: number[],
    private readonly spellings: readonly Spelling[],
    protected readonly stated: Stated<Spelling>,
  ) {
    this.spelling = stated.spelling ?? spellings[0];
    this.settled = stated.spelling !== undefined && stated.binding === true;
    this.evidence = this.newEvidence();
  }

  abstract read(text: string): number;
  abstract problem(text: string): string;
  protected abstract parse(text: string, spelling: Spelling): number;
  /** A quick test for cells that read the same under any spelling. */
  protected abstract isNeutral(text: string): boolean;
  /** Chooses between spellings that fit the whole column, or refuses to. */
  protected abstract breakTie(leaders: Spelling[], doubt: Cell): Spelling | Promise<Spelling>;

  protected get label(): string {
    return this.columns.length === 1 ? `column ${quoted(this.table.header[this.columns[0]])}` : 'the period columns';
  }

  async settle(batch: RowBatch): Promise<void> {
    if (this.settled) return;
    this.weigh(this.evidence, batch, this.columns);
    let { leaders, doubt } = this.evidence;
    if (leaders.length > 1 && doubt) ({ leaders, doubt } = await this.search(this.columns));
    this.spelling = leaders.length > 1 && doubt ? await this.breakTie(leaders, doubt) : leaders[0];
    this.settled = leaders.length === 1 || doubt !== undefined;
    const { spelling } = this.stated;
    if (spelling !== undefined && !leaders.includes(spelling) && doubt) {
      this.table.remarks.push(
        `The values in ${this.label} show ${this.spelling}, so the setting ${spelling} was not used.`,
      );
    }
  }

  async values(batch: RowBatch): Promise<number[]> {
    await this.settle(batch);
    const [column] = this.columns;
    return batch.rows.map((cells, at) => {
      const text = cells[column];
      const value = this.read(text);
      if (!Number.isNaN(value) || isBlank(text)) return value;
      const { name, header } = this.table;
      throw new InputError(`${name} line ${batch.lines[at]}: ${header[column]} ${quoted(text)} ${this.problem(text)}`);
    });
  }

  /** Reads these columns from the top until one spelling leads. */
  protected async search(columns: number[]): Promise<Evidence<Spelling>> {
    const evidence = this.newEvidence();
    for await (const batch of this.table.batches({ malformed: () => undefined })) {
      this.weigh(evidence, batch, columns);
      if (evidence.leaders.length === 1) break;
    }
    return evidence;
  }

  private newEvidence(): Evidence<Spelling> {
    return new Evidence(this.spellings, (text, spelling) => this.parse(text, spelling));
  }

  private weigh(evidence: Evidence<Spelling>, { rows, lines }: RowBatch, columns: number[]): void {
    for (const column of columns) {
      for (let at = 0; at < rows.length; at++) {
        if (!this.isNeutral(rows[at][column])) evidence.weigh(rows[at][column], lines[at]);
      }
    }
  }
}
