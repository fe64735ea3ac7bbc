import type { CurvePoint } from '@sparewise/domain';
import { CATALOGUE, type Outcome } from './goals';
import { type PriceSearch, TOP_TICK } from './price-search';

const LEVELS = [0.95, 0.9, 0.98, 0.8, 0.5, 0.6, 0.7, 0.85, 0.92, 0.94, 0.96, 0.97, 0.99, 0.995];
/** A point this near a level shows as that level, to one decimal of a percentage. */
const NEAR_ENOUGH = 0.0004;
const TOO_CLOSE = 0.002;
const MOST_TRIES = 8;

/** The plans for a range of service levels, and the plan itself, less any that another beats on both fill and cost. */
export function curveOf(search: PriceSearch, ticks: number[]): CurvePoint[] {
  const plan = search.outcome(ticks);
  if (plan.lines[CATALOGUE] === 0) return [];
  const floors = search.floors();
  const outcomeAt = (tick: number): Outcome => search.outcome(floors.with(CATALOGUE, tick));
  const tried = [0, Math.max(0, ticks[CATALOGUE]), TOP_TICK];
  const others = LEVELS.map((level) => outcomeAt(tickNear(level, tried, (tick) => outcomeAt(tick).fill(CATALOGUE))));
  const points = [
    plan,
    ...others.filter((other) => Math.abs(other.fill(CATALOGUE) - plan.fill(CATALOGUE)) > TOO_CLOSE),
  ].map(toPoint);
  const curve: CurvePoint[] = [];
  for (const point of points.sort((a, b) => b.lineFill - a.lineFill)) {
    const above = curve.at(-1);
    if (point.lineFill > 0 && (!above || (point.lineFill < above.lineFill && point.yearlyCost < above.yearlyCost)))
      curve.push(point);
  }
  return curve.reverse();
}

function toPoint(outcome: Outcome): CurvePoint {
  const { yearlyCost, stockValue } = outcome;
  return { lineFill: Math.min(1 - 1e-6, outcome.fill(CATALOGUE)), yearlyCost, stockValue };
}

/** The share missed falls about as a power of the price, so the search interpolates on logarithms. It adds to `tried`. */
function tickNear(level: number, tried: number[], fillAt: (tick: number) => number): number {
  const logMiss = (fill: number): number => Math.log(Math.max(1e-9, 1 - fill));
  for (let tries = 0; ; tries++) {
    const high = Math.min(TOP_TICK, ...tried.filter((tick) => fillAt(tick) >= level - NEAR_ENOUGH));
    const low = Math.max(0, ...tried.filter((tick) => tick < high));
    if (fillAt(high) <= level + NEAR_ENOUGH || high - low <= 1 || tries === MOST_TRIES) return high;
    const share = (logMiss(fillAt(low)) - logMiss(level)) / (logMiss(fillAt(low)) - logMiss(fillAt(high)));
    const stride = Math.min((high - low) / 2, TOP_TICK / 32);
    const next =
      low === 0
        ? high - stride
        : high === TOP_TICK
          ? low + stride
          : low + (high - low) * Math.min(0.9, Math.max(0.1, share || 0));
    tried.push(Math.min(high - 1, Math.max(low + 1, Math.round(next))));
  }
}
