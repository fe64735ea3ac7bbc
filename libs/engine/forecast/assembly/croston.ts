// Croston's method and its kin. src/methods/croston.ts gives their formulas and examples.
import { histories, History, historyCount, rates } from './block';
import { smooth, startingLevel } from './smoothing';
import { addFit, fits, tuneFits } from './tuned-smoothing';

function startingSize(history: History, compat: bool): f64 {
  return startingLevel(history.sizes, history.count, compat);
}

/** The history's mean interval counts the empty periods at its end, so one early demand is not read as a steady rate. */
function startingInterval(history: History, compat: bool): f64 {
  return compat ? history.intervals[0] : f64(history.periods) / history.count;
}

/** The two are smoothed in one loop, so that the processor runs them side by side. */
export function croston(factor: f64, compat: bool): void {
  const kept = 1 - factor;
  for (let which = 0; which < historyCount; which++) {
    const history = histories[which];
    let size = startingSize(history, compat);
    let interval = startingInterval(history, compat);
    for (let at = 0; at < history.count; at++) {
      size = factor * history.sizes[at] + kept * size;
      interval = factor * history.intervals[at] + kept * interval;
    }
    rates[history.series] = size / interval;
  }
}

export function crostonTuned(compat: bool): void {
  for (let which = 0; which < historyCount; which++) {
    const history = histories[which];
    addFit(history.sizes, history.count, startingSize(history, compat));
    addFit(history.intervals, history.count, startingInterval(history, compat));
  }
  tuneFits();
  for (let which = 0; which < historyCount; which++) {
    rates[histories[which].series] = fits[2 * which].level / fits[2 * which + 1].level;
  }
}

export function tsb(factor: f64, compat: bool): void {
  const kept = 1 - factor;
  for (let which = 0; which < historyCount; which++) {
    const history = histories[which];
    const values = history.values;
    let chance = compat ? f64(values[0] > 0) : f64(history.count) / history.periods;
    for (let at = 0; at < history.periods; at++) chance = factor * f64(i32(values[at] > 0)) + kept * chance;
    rates[history.series] = chance * smooth(history.sizes, history.count, factor, startingSize(history, compat));
  }
}
