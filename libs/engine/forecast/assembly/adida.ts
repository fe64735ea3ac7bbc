// Tuned smoothing of sums of periods. src/methods/adida.ts gives the formulas and examples.
import { histories, History, historyCount, MOST_PERIODS, rates } from './block';
import { reserveList } from './list';
import { startingLevel } from './smoothing';
import { addFit, fits, tuneFits } from './tuned-smoothing';

/** A period is in one sum at each level, and 1/2 + 1/3 + ... + 1/n is less than this for any n up to 33,000. */
const MOST_SUMS_PER_PERIOD = 10;
const allSums = reserveList<f64>(MOST_SUMS_PER_PERIOD * MOST_PERIODS);

/** The mean interval between demands, rounded half to even. */
function meanInterval(history: History, compat: bool): i32 {
  return i32(nearest(f64(compat ? history.span : history.periods) / history.count));
}

/** Writes the sums of `level` periods from `place` on, and gives their count. The oldest that do not fill a sum are left out. */
function sumPeriods(history: History, level: i32, place: i32): i32 {
  const totals = history.totals;
  const sums = allSums.from(place);
  let count = 0;
  for (let periods = history.periods, at = periods % level; at < periods; at += level) {
    sums[count++] = totals[at + level] - totals[at];
  }
  return count;
}

/** Tunes each history's sums at the mean interval, unless its rate there is known, and if asked for at the levels below. */
function tuneLevels(withLower: bool, compat: bool): void {
  for (let which = 0, used = 0; which < historyCount; which++) {
    const history = histories[which];
    const highest = meanInterval(history, compat);
    const last = history.adidaCompat === i32(compat) ? highest - 1 : highest;
    for (let level = withLower ? 1 : highest; level <= last; level++) {
      const sums = level === 1 ? history.values : allSums.from(used);
      const count = level === 1 ? history.periods : sumPeriods(history, level, used);
      if (level > 1) used += count;
      addFit(sums, count, startingLevel(sums, count, compat));
    }
  }
  tuneFits();
}

/** The mean of the rates at those levels. */
function rateOverLevels(withLower: bool, compat: bool): void {
  tuneLevels(withLower, compat);
  for (let which = 0, fit = 0; which < historyCount; which++) {
    const history = histories[which];
    const highest = meanInterval(history, compat);
    let lower = 0.0;
    for (let level = 1; withLower && level < highest; level++) lower += fits[fit++].level / level;
    if (history.adidaCompat !== i32(compat)) history.adidaRate = fits[fit++].level / highest;
    history.adidaCompat = i32(compat);
    rates[history.series] = withLower ? (lower + history.adidaRate) / highest : history.adidaRate;
  }
}

export function adida(compat: bool): void {
  rateOverLevels(false, compat);
}

export function imapa(compat: bool): void {
  rateOverLevels(true, compat);
}
