import { InputError } from '@sparewise/domain';

/** The longest history that can be forecast: 54 years of days. */
export const MAX_PERIODS = 20_000;

/** Demand in consecutive periods, oldest first. A negative value is a return. */
export interface DemandSeries {
  id?: string;
  values: ArrayLike<number>;
  category?: string;
}

/** Many series in flat arrays. Series `i` is `values[offsets[i]]` up to, but not including, `values[offsets[i + 1]]`. */
export interface Panel {
  values: Float64Array;
  offsets: Int32Array;
  categories?: string[];
  /** The number of the period after each series' last. Absent where all series end together. */
  nextPeriods?: Int32Array;
}

export function seriesCount(panel: Panel): number {
  return panel.offsets.length - 1;
}

export function toPanel(series: readonly DemandSeries[]): Panel {
  const offsets = new Int32Array(series.length + 1);
  series.forEach(({ values }, at) => (offsets[at + 1] = offsets[at] + values.length));
  const panel = { values: new Float64Array(offsets[series.length]), offsets };
  series.forEach(({ id, values }, at) => {
    const name = `series ${id ?? at + 1}`;
    if (values.length > MAX_PERIODS) throw new InputError(`${name} has more than ${MAX_PERIODS} periods`);
    for (let period = 0; period < values.length; period++) {
      if (!isQuantity(values[period])) throw new InputError(`${name}: value ${period + 1} is ${NOT_A_QUANTITY}`);
    }
    panel.values.set(values, offsets[at]);
  });
  return series.some(({ category }) => category)
    ? { ...panel, categories: series.map(({ category }) => category ?? '') }
    : panel;
}

export const MAX_QUANTITY = 1e15;
export const NOT_A_QUANTITY = 'not a number between -1e15 and 1e15';

export function isQuantity(value: number): boolean {
  return typeof value === 'number' && Math.abs(value) <= MAX_QUANTITY;
}

/** A copy of the chosen series, each without its last `dropped` periods. */
export function selectSeries(panel: Panel, chosen: readonly number[], dropped = 0): Panel {
  const { offsets: from, categories, nextPeriods } = panel;
  const offsets = new Int32Array(chosen.length + 1);
  chosen.forEach((index, at) => (offsets[at + 1] = offsets[at] + Math.max(0, from[index + 1] - from[index] - dropped)));
  const values = new Float64Array(offsets[chosen.length]);
  chosen.forEach((index, at) => {
    values.set(panel.values.subarray(from[index], from[index] + offsets[at + 1] - offsets[at]), offsets[at]);
  });
  return {
    values,
    offsets,
    categories: categories && chosen.map((index) => categories[index]),
    nextPeriods: Int32Array.from(chosen, (index) => (nextPeriods?.[index] ?? 0) - dropped),
  };
}

/** At most `limit` of the items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], limit: number): readonly Item[] {
  if (items.length <= limit) return items;
  return Array.from({ length: limit }, (_, at) => items[Math.floor((at * items.length) / limit)]);
}

export function seriesIndexes(panel: Panel): number[] {
  return Array.from({ length: seriesCount(panel) }, (_, index) => index);
}

/** The indexes of each category's series. Series without a category form the category ''. */
export function seriesByCategory(panel: Panel): Map<string, number[]> {
  const members = new Map<string, number[]>();
  for (const index of seriesIndexes(panel)) {
    const category = panel.categories?.[index] ?? '';
    const indexes = members.get(category);
    if (indexes) indexes.push(index);
    else members.set(category, [index]);
  }
  return members;
}
