import { ASSEMBLY } from './generated/assembly';
import { MAX_PERIODS, MAX_QUANTITY, type Panel } from './panel';
import { Series } from './series';

/** A small block has room for this many periods. The room of a full one slows the collector where calls are many. */
const SMALL_ROOM = 256;
/** A block has room for one series for each so many periods. */
const PERIODS_PER_SERIES = 16;

/** The methods of ../assembly. Each works on the whole block. */
export interface BlockMethods {
  croston(factor: number, compat: boolean): void;
  crostonTuned(compat: boolean): void;
  tsb(factor: number, compat: boolean): void;
  adida(compat: boolean): void;
  imapa(compat: boolean): void;
}

interface Assembly extends BlockMethods, Record<'values' | 'offsets' | 'rates', { value: number }> {
  memory: { buffer: ArrayBuffer };
  findDemands(seriesCount: number, most: number): 0 | 1;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Assembly };
};

/** Code without state. It is compiled at its first use, so whatever uses none of these methods needs no WebAssembly. */
let compiled: object | undefined;

/** An instance of the WebAssembly, and the arrays through which it is spoken to. */
interface Instance {
  exports: Assembly;
  values: Float64Array;
  offsets: Int32Array;
  rates: Float64Array;
}

/** With room for this many periods. */
function instantiate(periods: number): Instance {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(ASSEMBLY), (letter) => letter.charCodeAt(0)));
  const series = Math.floor(periods / PERIODS_PER_SERIES);
  const { exports } = new WebAssembly.Instance(compiled, { block: { MOST_PERIODS: periods, MOST_SERIES: series } });
  const { buffer } = exports.memory;
  return {
    exports,
    values: new Float64Array(buffer, exports.values.value, periods),
    offsets: new Int32Array(buffer, exports.offsets.value, series + 1),
    rates: new Float64Array(buffer, exports.rates.value, series),
  };
}

/** Up to some hundreds of series in WebAssembly's memory, where the intermittent methods run. */
export class SeriesBlock {
  count = 0;
  private instance = instantiate(SMALL_ROOM);
  private series?: Series;

  get methods(): BlockMethods {
    return this.instance.exports;
  }

  /** Each series' units a period, by the method that ran last. */
  get rates(): Float64Array {
    return this.instance.rates;
  }

  /** Takes one series alone. */
  load(series: Series): this {
    this.roomFor(series.length).offsets[1] = series.length;
    this.copy(series, 0);
    this.findDemands(1);
    return this;
  }

  /** Takes series of the panel from `first` on, net of returns: as many before `end` as fit, and at least one. */
  loadRange(panel: Panel, first: number, end: number): this {
    const start = panel.offsets[first];
    const { values, offsets, rates } = this.roomFor(panel.offsets[end] - start);
    const room = Math.min(values.length, panel.values.length - start);
    let count = 0;
    for (const most = Math.min(end - first, rates.length); count < most; count++) {
      const next = panel.offsets[first + count + 1] - start;
      if (!(start >= 0 && next >= offsets[count] && next <= room)) break;
      offsets[count + 1] = next;
    }
    if (count > 0 && ArrayBuffer.isView(panel.values)) {
      values.set(panel.values.subarray(start, start + offsets[count]));
      if (this.findDemands(count)) return this;
    }
    // `Series` takes returns back, and refuses what is too long or no quantity.
    const series = (this.series ??= new Series());
    if (count === 0) return this.load(series.load(panel, first));
    for (let at = 0; at < count; at++) this.copy(series.load(panel, first + at), offsets[at]);
    this.findDemands(count);
    return this;
  }

  /** A full block holds the longest history, and still stays within the processor's cache. */
  private roomFor(periods: number): Instance {
    if (Math.min(periods, MAX_PERIODS) > this.instance.values.length) this.instance = instantiate(MAX_PERIODS);
    return this.instance;
  }

  private copy({ values, length }: Series, start: number): void {
    const own = this.instance.values;
    for (let at = 0; at < length; at++) own[start + at] = values[at];
  }

  private findDemands(count: number): boolean {
    this.count = count;
    return this.instance.exports.findDemands(count, MAX_QUANTITY) === 1;
  }
}
