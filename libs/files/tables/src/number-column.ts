import { DECIMAL_MARKS, type DecimalMark, InputError } from '@sparewise/domain';
import { type Cell, type Column, SpelledColumn } from './column';
import { quoted } from './labels';
import { parseNumber } from './numbers';
import type { Table } from './table';

export interface NumberOptions {
  decimal_mark?: DecimalMark;
  /** Holds the mark even against what the column shows. */
  binding?: boolean;
  /** The table's other columns of numbers, which may show the mark where this one does not. */
  peers?: number[];
  /** The column's own unit, at the end of a cell such as "30 days". */
  unit?: RegExp;
}

class NumberColumn extends SpelledColumn<DecimalMark> {
  private readonly peers: number[];
  private readonly unit: RegExp | undefined;

  constructor(table: Table, columns: number[], { decimal_mark, binding, peers = [], unit }: NumberOptions) {
    super(table, columns, DECIMAL_MARKS, { spelling: decimal_mark, binding: binding && table.format !== 'xlsx' });
    this.peers = peers;
    this.unit = unit;
  }

  read(text: string): number {
    return this.parse(text, this.spelling);
  }

  problem(text: string): string {
    if (DECIMAL_MARKS.every((mark) => Number.isNaN(this.parse(text, mark)))) return 'is not a number';
    return `is not a number with a decimal ${this.spelling}, as the others in its column are`;
  }

  protected parse(text: string, mark: DecimalMark): number {
    const value = parseNumber(text, mark);
    return Number.isNaN(value) && this.unit ? parseNumber(text.replace(this.unit, ''), mark) : value;
  }

  protected isNeutral(text: string): boolean {
    return text.length < 2 || (!text.includes('.') && !text.includes(','));
  }

  protected async breakTie(_: DecimalMark[], { text, line }: Cell): Promise<DecimalMark> {
    const { table } = this;
    if (table.storesNumbers && text.includes('.')) return 'point';
    if (this.stated.spelling !== undefined) return this.stated.spelling;
    const shown = this.peers.length > 0 ? (await this.search(this.peers)).leaders : [];
    const customary = (table.separator === ',' || table.format === 'json') && text.includes('.');
    const mark = shown.length === 1 ? shown[0] : customary ? 'point' : undefined;
    if (mark === undefined) {
      throw new InputError(
        `${table.name} line ${line}: ${quoted(text)} is ambiguous: it could be ${this.parse(text, 'point')} or ` +
          `${this.parse(text, 'comma')}, and no number in ${this.label} settles it. ` +
          'Set import.decimal_mark (--decimal-mark) to point or comma',
      );
    }
    const why = shown.length === 1 ? 'as in the other columns' : 'as is usual in this format';
    const remark = `${quoted(text)} in ${this.label} was read with a decimal ${mark}, ${why}.`;
    table.remarks.push(`${remark} If that is wrong, set import.decimal_mark.`);
    return mark;
  }
}

/** Reads a column of numbers, or several alike. The whole column decides between a decimal point and a comma. */
export function numberColumn(table: Table, column: number | number[], options: NumberOptions = {}): Column {
  return new NumberColumn(table, [column].flat(), options);
}
