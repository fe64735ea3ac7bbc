import { type Column, isBlank, labelKey, quoted } from '@sparewise/files-tables';
import { Rejection } from './outcome';

export const NAME_CHARACTERS = 200;
/** A barcode of 14 digits is read, so that it becomes a doubt and does not stop the import. */
const LARGEST_NUMBER = 1e15;

const YES = new Set('true t yes y 1 x wahr ja verdadero si verdadeiro sim vrai oui'.split(' '));
const NO = new Set('false f no n 0 falsch nein falso nao faux non'.split(' '));

/** A code as it is compared. A detour through a spreadsheet or a data frame may have made 261 into 261.0. */
export function codeKey(code: string): string {
  return labelKey(code.replace(/^(\d+)[.,]0+$/, '$1')) || code;
}

/** One field of a table's rows. It reads as empty where no column or constant fills it. */
export class Field {
  constructor(
    readonly label: string,
    /** -1 without a column. */
    readonly index: number,
    protected readonly constant = '',
  ) {}

  get present(): boolean {
    return this.index >= 0 || this.constant !== '';
  }

  text(cells: string[]): string {
    return this.index < 0 ? this.constant : cells[this.index] || this.constant;
  }

  /** A code or name, such as a site. */
  name(cells: string[]): string | undefined {
    const text = this.text(cells);
    if (text === '') return undefined;
    if (text.length > NAME_CHARACTERS) throw this.rejection(cells, `is longer than ${NAME_CHARACTERS} characters`);
    return text;
  }

  /** A part number, or another name without which the row means nothing. */
  key(cells: string[]): string {
    const text = this.name(cells);
    if (text === undefined) throw this.missing();
    if (text[text.length - 3] === '+' && /^\d([.,]\d+)?E\+\d\d$/i.test(text)) {
      throw this.rejection(cells, 'was cut short by a spreadsheet. Export the column as text');
    }
    if (text[0] === '#' && /^#(N\/A|[A-Z/0]+[!?]|#+|FORMULA .*)$/.test(text)) {
      throw this.rejection(cells, "is a spreadsheet's error value");
    }
    return text;
  }

  flag(cells: string[]): boolean | undefined {
    const text = this.text(cells);
    if (isBlank(text)) return undefined;
    const word = YES.has(text) || NO.has(text) ? text : codeKey(text);
    if (YES.has(word) || NO.has(word)) return YES.has(word);
    throw this.rejection(cells, 'is neither true nor false');
  }

  missing(): Rejection {
    return new Rejection(`${this.label} is empty`);
  }

  rejection(cells: string[], problem: string): Rejection {
    return new Rejection(`${this.label} ${quoted(this.text(cells))} ${problem}`);
  }
}

/** A field of numbers or of days. */
export class ValueField extends Field {
  constructor(
    { label, index }: Field,
    private readonly column: Column | undefined,
    /** Stands in for a blank cell. */
    private readonly fallback: number | undefined,
  ) {
    super(label, index, fallback === undefined ? '' : String(fallback));
  }

  /** Undefined for a blank cell. */
  optional(cells: string[]): number | undefined {
    if (!this.column) return this.fallback;
    const text = cells[this.index];
    if (text === '') return this.fallback;
    const value = this.column.read(text);
    if (Math.abs(value) <= LARGEST_NUMBER) return value;
    if (isBlank(text)) return this.fallback;
    throw this.rejection(cells, Number.isNaN(value) ? this.column.problem(text) : 'is too large to be right');
  }

  required(cells: string[]): number {
    const value = this.optional(cells);
    if (value !== undefined) return value;
    throw this.text(cells) === '' ? this.missing() : this.rejection(cells, 'gives no value');
  }

  notNegative(cells: string[]): number | undefined {
    const value = this.optional(cells);
    if (value !== undefined && value < 0) throw this.rejection(cells, 'must not be negative');
    return value;
  }

  positive(cells: string[]): number | undefined {
    const value = this.optional(cells);
    if (value !== undefined && value <= 0) throw this.rejection(cells, 'must be above 0');
    return value;
  }
}
