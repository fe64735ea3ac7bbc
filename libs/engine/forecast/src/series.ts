import { InputError, roundQuantity } from '@sparewise/domain';
import { isQuantity, MAX_PERIODS, MAX_QUANTITY, NOT_A_QUANTITY, type Panel } from './panel';

/**
 * The series that a method is working on, in a buffer that is used again for the next. Only the first `length` values
 * are history, so shortening `length` moves the forecast's origin back.
 */
export class Series {
  readonly values = new Float64Array(MAX_PERIODS);
  length = 0;
  /** The number of the period of `values[0]`. */
  firstPeriod = 0;
  category = '';
  private readonly found = new Demands();

  /** Takes one series of the panel, net of returns. */
  load(panel: Panel, index: number): this {
    const { values } = this;
    const source = panel.values;
    const start = panel.offsets[index];
    const length = panel.offsets[index + 1] - start;
    if (length > MAX_PERIODS) throw new InputError(`series ${index + 1} has more than ${MAX_PERIODS} periods`);
    let ordinary = true;
    for (let at = 0; at < length; at++) {
      const value = source[start + at];
      values[at] = value;
      if (!(value >= 0 && value <= MAX_QUANTITY)) ordinary = false;
    }
    for (let at = 0; !ordinary && at < length; at++) {
      if (!isQuantity(values[at])) throw new InputError(`series ${index + 1}: value ${at + 1} is ${NOT_A_QUANTITY}`);
      if (values[at] < 0) this.takeBack(at);
    }
    this.length = length;
    this.found.forget();
    this.firstPeriod = (panel.nextPeriods?.[index] ?? 0) - length;
    this.category = panel.categories?.[index] ?? '';
    return this;
  }

  /** Takes the sums of `level` periods at a time. The oldest periods that do not fill a sum are left out. */
  loadSums(source: Series, level: number): this {
    this.length = sumPeriods(source, level, this.values);
    this.found.forget();
    this.firstPeriod = Math.floor((source.firstPeriod + source.length) / level) - this.length;
    this.category = source.category;
    return this;
  }

  /** The periods of the history with demand. They are found once, however many methods ask. */
  demands(): Demands {
    return this.found.periods === this.length ? this.found : this.found.load(this.values, this.length);
  }

  mean(): number {
    return meanOfFirst(this.values, this.length);
  }

  /** Whether the part is counted in whole units. */
  isWhole(): boolean {
    for (let at = 0; at < this.length; at++) if (this.values[at] !== Math.floor(this.values[at])) return false;
    return true;
  }

  /** A return comes off the latest earlier demand, and what is left of it is dropped. */
  private takeBack(period: number): void {
    const { values } = this;
    let left = -values[period];
    values[period] = 0;
    for (let at = period - 1; at >= 0 && left > 0; at--) {
      const taken = Math.min(left, values[at]);
      values[at] = roundQuantity(values[at] - taken);
      left -= taken;
    }
  }
}

export function meanOfFirst(values: Float64Array, count: number): number {
  let total = 0;
  for (let at = 0; at < count; at++) total += values[at];
  return count === 0 ? 0 : total / count;
}

/** Writes the sums of `level` periods at a time, ending with the last period, and returns how many there are. */
function sumPeriods({ values, length }: Series, level: number, sums: Float64Array): number {
  let count = 0;
  for (let at = length % level; at < length;) {
    let total = 0;
    for (const end = at + level; at < end; at++) total += values[at];
    sums[count++] = total;
  }
  return count;
}

/** The periods with demand: the size of each, and the periods since the one before (or since the start). */
export class Demands {
  readonly sizes: Float64Array;
  readonly intervals: Float64Array;
  count = 0;
  periods = 0;
  /** Periods up to and including the last demand. */
  span = 0;

  constructor(mostPeriods = MAX_PERIODS) {
    this.sizes = new Float64Array(mostPeriods + 1);
    this.intervals = new Float64Array(mostPeriods + 1);
  }

  load(values: Float64Array, length: number): this {
    const { sizes, intervals } = this;
    let count = 0;
    // Writing every period and keeping only some avoids a branch that the processor cannot predict.
    for (let at = 0; at < length; at++) {
      const value = values[at];
      sizes[count] = value;
      intervals[count] = at + 1;
      count += Number(value > 0);
    }
    this.span = count === 0 ? 0 : intervals[count - 1];
    for (let at = count - 1; at > 0; at--) intervals[at] -= intervals[at - 1];
    this.count = count;
    this.periods = length;
    return this;
  }

  /** No history has this length, so the next one that is asked for is loaded. */
  forget(): void {
    this.periods = -1;
  }
}
