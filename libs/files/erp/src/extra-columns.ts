import { InputError } from '@sparewise/domain';
import { type Column, isBlank, type RowBatch } from '@sparewise/files-tables';
import type { Reading } from './layout';

function snakeCase(label: string): string {
  const words = label.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return (words.match(/[\p{L}\p{N}]+/gu) ?? []).join('_');
}

interface Extra {
  name: string;
  index: number;
  numbers?: Column;
}

/** The columns that no field reads, as text by snake_case label. Numbers come out with a decimal point. */
export class ExtraColumns {
  private readonly extras: Extra[];

  /** `prefix` goes before each name in the report. */
  constructor({ table, fields }: Reading, prefix = '') {
    const named = fields.unread().map((index) => ({ index, name: snakeCase(table.header[index]) }));
    this.extras = named
      .filter(({ name }, at) => name !== '' && named.findIndex((other) => other.name === name) === at)
      .map(({ index, name }) => {
        fields.markRead(index, prefix + name);
        const numeric = table.sample.every((cells) => isBlank(cells[index]) || /^[-\d.,'’\s]+$/.test(cells[index]));
        return { index, name, numbers: numeric ? fields.looseNumbers([index]) : undefined };
      });
  }

  async preview(batch: RowBatch): Promise<void> {
    for (const extra of this.extras) {
      try {
        await extra.numbers?.settle(batch);
      } catch (error) {
        // A column that nothing may ever use is no reason to refuse a file. It stays as it is written.
        if (!(error instanceof InputError)) throw error;
        extra.numbers = undefined;
      }
    }
  }

  /** The filled cells. Undefined where there is none. */
  read(cells: string[]): Record<string, string> | undefined {
    const entries = this.extras.flatMap(({ name, index, numbers }) => {
      const text = cells[index];
      const value = numbers && /[.,'’\s]/.test(text) ? numbers.read(text) : NaN;
      return text === '' ? [] : [[name, Number.isNaN(value) ? text : String(value)]];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
}
