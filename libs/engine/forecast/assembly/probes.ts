// The slope of the squared error at four factors, for two fits at once, by the recurrences that tuned-smoothing.ts states.
import { Fit, HIGHEST, LOWEST } from './fit';
import { GOLDEN_RATIO } from './golden-section';
import { both, larger, minus, plus, times } from './lanes';
import { List, reserveList } from './list';

const RANGE = 0.2;
/** The bounds and the two points that a golden-section search tries first. */
export const PROBES = 4;
export const probes = reserveList<f64>(PROBES);
probes[0] = LOWEST;
probes[1] = HIGHEST - RANGE / GOLDEN_RATIO;
probes[2] = LOWEST + RANGE / GOLDEN_RATIO;
probes[3] = HIGHEST;
const kepts = reserveList<v128>(PROBES);
for (let at = 0; at < PROBES; at++) kepts[at] = both(1 - probes[at]);
const PER_GAP_0 = both(1 / (probes[1] - probes[0]));
const PER_GAP_1 = both(1 / (probes[2] - probes[1]));
const PER_GAP_2 = both(1 / (probes[3] - probes[2]));
/**
 * Between two probes the slope may stray from a straight line by these shares of its bend, downward and upward. Without
 * the margins, one random series in 3,000 ends at another minimum than the search does. With them, none of 400,000 did.
 */
const DIP = both(0.03);
const HUMP = both(0.005);

/** What the last `probe` found, each with a lane for either fit. */
const slopes = reserveList<v128>(PROBES);
const levels = reserveList<v128>(PROBES);
const turns = reserveList<v128>(1);

export function slopeAt(probe: i32, lane: i32): f64 {
  return changetype<List<f64>>(slopes.from(probe))[lane];
}

/** The final level at that probe's factor. */
export function levelAt(probe: i32, lane: i32): f64 {
  return changetype<List<f64>>(levels.from(probe))[lane];
}

/** The probe before which the error falls and from which it rises, too clearly to have turned between probes, or else -1. */
export function plainTurn(lane: i32): i32 {
  return i32(changetype<List<i64>>(turns)[lane]);
}

export function probe(one: Fit, other: Fit, count: i32): void {
  for (let lower = 0; lower < PROBES; lower += 2) probeTwo(one, other, count, lower);
  turns[0] = findTurns();
}

/** The recurrences at a probe and the next are written out, to run side by side. All four would not fit the registers. */
function probeTwo(one: Fit, other: Fit, count: i32, lower: i32): void {
  const oneValues = one.values;
  const otherValues = other.values;
  const kept0 = kepts[lower];
  const kept1 = kepts[lower + 1];
  // prettier-ignore
  let error0 = both(0), error1 = both(0), shift0 = both(0), shift1 = both(0), slope0 = both(0), slope1 = both(0);
  let previous = f64x2(one.start, other.start);
  for (let at = 0; at < count; at++) {
    const value = f64x2(oneValues[at], otherValues[at]);
    const change = minus(value, previous);
    previous = value;
    shift0 = minus(times(kept0, shift0), error0);
    shift1 = minus(times(kept1, shift1), error1);
    error0 = plus(times(kept0, error0), change);
    error1 = plus(times(kept1, error1), change);
    slope0 = plus(slope0, times(error0, shift0));
    slope1 = plus(slope1, times(error1, shift1));
  }
  slopes[lower] = slope0;
  slopes[lower + 1] = slope1;
  levels[lower] = larger(both(0), minus(previous, times(kept0, error0)));
  levels[lower + 1] = larger(both(0), minus(previous, times(kept1, error1)));
}

function findTurns(): v128 {
  const middle = times(minus(slopes[2], slopes[1]), PER_GAP_1);
  const firstBend = minus(middle, times(minus(slopes[1], slopes[0]), PER_GAP_0));
  const lastBend = minus(times(minus(slopes[3], slopes[2]), PER_GAP_2), middle);
  const dip = times(DIP, larger(both(0), larger(firstBend, lastBend)));
  const hump = times(HUMP, f64x2.pmin(both(0), f64x2.pmin(firstBend, lastBend)));
  // A lane in which a comparison holds is -1, which has all bits set.
  let falling = i64x2.splat(0);
  let allFell = i64x2.splat(-1);
  let isPlain = allFell;
  for (let at = 0; at < PROBES; at++) {
    allFell = v128.and(allFell, f64x2.lt(slopes[at], hump));
    isPlain = v128.and(isPlain, v128.or(allFell, f64x2.gt(slopes[at], dip)));
    falling = i64x2.sub(falling, allFell);
  }
  return v128.or(falling, v128.not(isPlain));
}
