/** The least value of the high class and of the middle one. A class without members has no limit. */
export interface ClassLimits {
  high?: number;
  middle?: number;
}

/** 0 for the high class, 1 for the middle one and 2 for the low one. */
export type Rank = 0 | 1 | 2;

export function rankOf(value: number, { high = Infinity, middle = Infinity }: ClassLimits): Rank {
  if (value >= high) return 0;
  return value >= middle ? 1 : 2;
}

interface Step {
  value: number;
  count: number;
}

/** A point of the ABC curve: the share of items worth `value` or more, and their share of the total. */
interface CurvePoint {
  value: number;
  items: number;
  worth: number;
}

const STEPS_PER_LOG_UNIT = 1000;

/**
 * Counts values for a computed ABC analysis. Values within 0.1% of each other may count as equal, which bounds
 * memory by their range instead of their number. Zeros stay off the curve and are always low: otherwise the limits
 * would depend on how many unused parts a file happens to list.
 */
export class ValueTally {
  private readonly steps = new Map<number, Step>();

  add(value: number): void {
    if (!(value > 0)) return;
    const key = Math.floor(Math.log(value) * STEPS_PER_LOG_UNIT);
    const step = this.steps.get(key);
    if (!step) {
      this.steps.set(key, { value, count: 1 });
      return;
    }
    step.count++;
    step.value = Math.min(step.value, value);
  }

  /**
   * Computed ABC analysis (Ultsch and Lötsch 2015). The high class ends at the earlier of the point nearest (0, 1)
   * and the point of slope 1; with x the later of the two, the middle class ends at the point nearest (x, 1).
   * Values that are all equal cannot be ranked, and are all middle.
   */
  limits(): ClassLimits {
    const steps = [...this.steps.values()].sort((a, b) => b.value - a.value);
    if (steps.length <= 1) return steps.length === 0 ? {} : { middle: steps[0].value };
    const { curve, mean } = curveOf(steps);
    const pareto = nearestToTop(curve, 0);
    const breakEven = curve.findLast(({ value }) => value >= mean) ?? curve[0];
    const [first, later] = pareto.items <= breakEven.items ? [pareto, breakEven] : [breakEven, pareto];
    const second = nearestToTop(curve, later.items);
    return second.value < first.value ? { high: first.value, middle: second.value } : { high: first.value };
  }
}

function curveOf(steps: Step[]): { curve: CurvePoint[]; mean: number } {
  let items = 0;
  let worth = 0;
  const totals = steps.map(({ value, count }) => ({ value, items: (items += count), worth: (worth += value * count) }));
  const curve = totals.map((point) => ({ value: point.value, items: point.items / items, worth: point.worth / worth }));
  return { curve, mean: worth / items };
}

function nearestToTop(curve: CurvePoint[], items: number): CurvePoint {
  const distance = (point: CurvePoint): number => (point.items - items) ** 2 + (1 - point.worth) ** 2;
  return curve.reduce((best, point) => (distance(point) < distance(best) ? point : best));
}

/** The computed ABC limits of some values. */
export function classLimits(values: Iterable<number>): ClassLimits {
  const tally = new ValueTally();
  for (const value of values) tally.add(value);
  return tally.limits();
}

/** Such as "H from 120, M from 35, else L", given the three letters. */
export function limitsInWords({ high, middle }: ClassLimits, letters: string): string {
  const limits = [high, middle].flatMap((limit, rank) => (limit === undefined ? [] : `${letters[rank]} from ${limit}`));
  return limits.length === 0 ? `all ${letters[2]}` : `${limits.join(', ')}, else ${letters[2]}`;
}
