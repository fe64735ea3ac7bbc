import type { MovementRow } from '@sparewise/domain';
import type { RowBatch } from '@sparewise/files-tables';
import type { Field, ValueField } from './field';
import type { Reading } from './layout';
import { IGNORED_TYPE, issuesAreNegative, type Meaning, MovementReader, typeLookup } from './movement-reader';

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
    if (!maybeUnsigned || !this.type.present) this.signed = sign !== 'positive';
  }

  preview = (batch: RowBatch): void => {
    if (this.signed !== undefined) return;
    this.signed = issuesAreNegative(
      batch,
      this.quantity,
      (cells) => this.meaningOf(this.type.text(cells))?.type === 'issue',
    );
    if (this.signed === false)
      this.ledger.outcome.remark('Issues are positive here, so movement types give the direction.');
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
