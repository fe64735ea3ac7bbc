import type { MovementRow } from '@sparewise/domain';
import type { RowBatch } from '@sparewise/files-tables';
import type { Field, ValueField } from './field';
import type { Reading } from './layout';
import { hasMinus, IGNORED_TYPE, type Meaning, MovementReader, typeLookup } from './movement-reader';

export interface LedgerOptions {
  types: [string, Meaning][];
  quantity?: string;
  site?: string;
  unit?: string;
  /** Whether some exports leave the sign out, so that the movement type alone gives the direction. */
  maybeUnsigned?: boolean;
}

/** Reads an ERP's stock ledger, in which each row has a movement type and issues are negative. */
export class LedgerReader extends MovementReader {
  readonly type: Field;
  readonly quantity: ValueField;
  private readonly meaningOf: (code: string) => Meaning | undefined;
  private signed: boolean | undefined;

  constructor(
    private readonly ledger: Reading,
    { types, quantity = 'quantity', maybeUnsigned, ...names }: LedgerOptions,
  ) {
    super(ledger, names);
    this.type = ledger.fields.text('type');
    this.quantity = ledger.fields.number(quantity);
    this.meaningOf = typeLookup(ledger, types);
    const { sign } = ledger.mapping;
    if (!maybeUnsigned || (sign && !this.type.present)) this.signed = sign !== 'positive';
  }

  /** The first issues show whether the export has signs. Without movement types, one minus is proof enough. */
  preview = ({ rows }: RowBatch): void => {
    if (this.signed !== undefined) return;
    const isIssue = (cells: string[]): boolean =>
      !this.type.present || this.meaningOf(this.type.text(cells))?.type === 'issue';
    const quantities = rows
      .filter(isIssue)
      .map((cells) => this.quantity.text(cells))
      .filter((text) => /[1-9]/.test(text));
    if (quantities.length === 0) return;
    const negative = quantities.filter(hasMinus).length;
    this.signed = this.type.present ? negative * 2 >= quantities.length : negative > 0;
    if (!this.signed) this.ledger.outcome.remark('Issues are positive in this export, and were read so.');
  };

  /** The row's movement, or why it has none. */
  movement(cells: string[], readQuantity = (): number => this.quantity.required(cells)): MovementRow | string {
    const code = this.type.present ? this.type.name(cells) : 'issue';
    if (code === undefined) throw this.type.missing();
    const meaning = this.meaningOf(code);
    if (!meaning) return this.ledger.outcome.unknownType(code);
    if (meaning.type === 'ignore') return IGNORED_TYPE;
    const quantity = readQuantity();
    if (meaning.reversal) return this.fromUsage(cells, meaning.type, 0 - Math.abs(quantity));
    return this.signed === false
      ? this.fromUsage(cells, meaning.type, quantity)
      : this.fromStockChange(cells, meaning.type, quantity);
  }

  read = (cells: string[]): string | undefined => {
    const row = this.sideRow(cells) ?? this.movement(cells);
    return typeof row === 'string' ? row : this.add(row);
  };
}
