import type { Random } from '@sparewise/engine-statistics';
import { type Memory, zerosIn } from '../memory';
import type { ForecastTask } from '../options';
import type { Panel } from '../panel';
import { Series } from '../series';
import { Description, FEATURES, HEAD_COUNT } from './features';
import { TERMS } from './network';
import { type Calendar, fillTerms } from './terms';

/** Some forty for each of a network's weights. Training takes time in proportion. */
const MOST_EXAMPLES = 40_000;
/** Fewer where histories are long, since describing one takes time in proportion to its length. */
const MOST_PERIODS_READ = 10_000_000;
/** An example holds a year of months. From a longer horizon, this many leads are drawn. */
export const MOST_LEADS = 12;

/** What a catalogue's networks learn from. */
export interface Course {
  panel: Panel;
  task: ForecastTask;
  calendar: Calendar;
}

/** Past origins of the catalogue's series, each with what was known then and what came after. */
export interface Examples {
  count: number;
  /** Each example's series, and the periods of it that were known. */
  series: Int32Array;
  origins: Int32Array;
  /** How many leads each example has, and which. */
  leadCounts: Uint8Array;
  leads: Uint16Array;
  features: Float64Array;
  estimates: Float64Array;
  whole: Uint8Array;
  /** For each example and lead, its terms, with the demand in the place of the constant. */
  outcomes: Float32Array;
}

function emptyExamples(capacity: number, memory: Memory): Examples {
  return {
    count: 0,
    series: zerosIn(memory, Int32Array, capacity),
    origins: zerosIn(memory, Int32Array, capacity),
    leadCounts: zerosIn(memory, Uint8Array, capacity),
    leads: zerosIn(memory, Uint16Array, capacity * MOST_LEADS),
    features: zerosIn(memory, Float64Array, capacity * FEATURES),
    estimates: zerosIn(memory, Float64Array, capacity * HEAD_COUNT),
    whole: zerosIn(memory, Uint8Array, capacity),
    outcomes: zerosIn(memory, Float32Array, capacity * MOST_LEADS * TERMS),
  };
}

/** All of the `known` leads, or else one from each of `MOST_LEADS` equal stretches of them. */
function drawLeads({ leadCounts, leads }: Examples, example: number, known: number, random: Random): void {
  const count = (leadCounts[example] = Math.min(known, MOST_LEADS));
  for (let which = 0; which < count; which++) {
    leads[example * MOST_LEADS + which] = known === count ? which : Math.floor(((which + random()) * known) / count);
  }
}

/**
 * Samples origins that have demand behind them, the later ones more often, since they are most like the present. The
 * chance is in proportion to 3 (origin / length)^2, which averages 1. They are still to be described.
 */
export function drawExamples(
  panel: Panel,
  members: readonly number[],
  { longestLead }: Calendar,
  random: Random,
  memory: Memory,
): Examples {
  const periods = members.reduce((total, index) => total + panel.offsets[index + 1] - panel.offsets[index], 0);
  const capacity = Math.ceil(Math.min(periods, MOST_EXAMPLES, (MOST_PERIODS_READ * members.length) / (periods + 1)));
  const examples = emptyExamples(capacity, memory);
  const series = new Series();
  for (const index of members) {
    const { values, length } = series.load(panel, index);
    let firstDemand = 0;
    while (firstDemand < length && values[firstDemand] === 0) firstDemand++;
    for (let origin = 1; origin < length; origin++) {
      const drawn = random() * periods < 3 * capacity * (origin / length) ** 2;
      if (!drawn || origin <= firstDemand || examples.count === capacity) continue;
      examples.series[examples.count] = index;
      examples.origins[examples.count] = origin;
      drawLeads(examples, examples.count++, Math.min(length - origin, longestLead + 1), random);
    }
  }
  return examples;
}

/** Fills in the features and outcomes of the examples from `first` up to, but not including, `end`. */
export function describeExamples(
  examples: Examples,
  { first, end }: { first: number; end: number },
  { panel, task, calendar: { longestLead, logIndexes } }: Course,
): void {
  const season = Float64Array.from(logIndexes);
  const { features, estimates, outcomes, leads, leadCounts } = examples;
  const [series, description, terms] = [new Series(), new Description(task), new Float64Array(TERMS)];
  // V8 would compile a loop of our own three times over, on each thread.
  examples.series.subarray(first, end).forEach((index, place) => {
    const example = first + place;
    if (example === first || index !== examples.series[example - 1]) series.load(panel, index);
    series.length = examples.origins[example];
    description.describe(series);
    for (let at = example * MOST_LEADS; at < example * MOST_LEADS + leadCounts[example]; at++) {
      fillTerms(terms, series, leads[at], description, longestLead, season);
      terms[0] = series.values[series.length + leads[at]];
      for (let term = 0; term < TERMS; term++) outcomes[at * TERMS + term] = terms[term];
    }
    for (let at = 0; at < FEATURES; at++) features[example * FEATURES + at] = description.features[at];
    for (let at = 0; at < HEAD_COUNT; at++) estimates[example * HEAD_COUNT + at] = description.estimates[at];
    examples.whole[example] = +description.whole;
  });
}
