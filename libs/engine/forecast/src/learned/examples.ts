import type { Random } from '@sparewise/engine-statistics';
import type { ForecastTask } from '../options';
import type { Panel } from '../panel';
import { Series } from '../series';
import { Description, FEATURES, HEAD_COUNT } from './features';
import { TERMS } from './network';
import { type Calendar, fillTerms } from './terms';

const MOST_EXAMPLES = 40_000;
/** Fewer where histories are long, since describing one takes time in proportion to its length. */
const MOST_PERIODS_READ = 10_000_000;
export const MOST_LEADS = 12;

/** Past origins of the catalogue's series, each with what was known then and what came after. */
export class Examples {
  count = 0;
  readonly features: Float64Array;
  readonly estimates: Float64Array;
  readonly whole: Uint8Array;
  readonly leads: Uint8Array;
  /** For each example and lead, its terms, with the demand in the place of the constant. */
  readonly outcomes: Float32Array;
  private readonly description: Description;
  private readonly terms = new Float64Array(TERMS);

  constructor(
    readonly capacity: number,
    task: ForecastTask,
    private readonly calendar: Calendar,
  ) {
    this.features = new Float64Array(capacity * FEATURES);
    this.estimates = new Float64Array(capacity * HEAD_COUNT);
    this.whole = new Uint8Array(capacity);
    this.leads = new Uint8Array(capacity);
    this.outcomes = new Float32Array(capacity * MOST_LEADS * TERMS);
    this.description = new Description(task);
  }

  /** Adds the series as it stood after `origin` periods. */
  add(series: Series, origin: number, random: Random): void {
    const { description, terms, count } = this;
    const { length } = series;
    series.length = origin;
    if (count < this.capacity && description.describe(series)) {
      const known = Math.min(length - origin, this.calendar.longestLead + 1);
      const leads = Math.min(known, MOST_LEADS);
      for (let which = 0; which < leads; which++) {
        const lead = known === leads ? which : Math.floor(((which + random()) * known) / leads);
        fillTerms(terms, series, lead, description, this.calendar);
        terms[0] = series.values[origin + lead];
        this.outcomes.set(terms, (count * MOST_LEADS + which) * TERMS);
      }
      this.features.set(description.features, count * FEATURES);
      this.estimates.set(description.estimates, count * HEAD_COUNT);
      this.whole[count] = +description.whole;
      this.leads[this.count++] = leads;
    }
    series.length = length;
  }
}

/** Samples origins from each history, the later ones more often, since they are most like the present. */
export function collectExamples(
  panel: Panel,
  members: readonly number[],
  task: ForecastTask,
  calendar: Calendar,
  random: Random,
): Examples {
  const periods = members.reduce((total, index) => total + panel.offsets[index + 1] - panel.offsets[index], 0);
  const capacity = Math.ceil(Math.min(periods, MOST_EXAMPLES, (MOST_PERIODS_READ * members.length) / (periods + 1)));
  const examples = new Examples(capacity, task, calendar);
  const series = new Series();
  for (const index of members) {
    const { length } = series.load(panel, index);
    for (let origin = 1; origin < length; origin++) {
      if (random() * periods < 3 * capacity * (origin / length) ** 2) examples.add(series, origin, random);
    }
  }
  return examples;
}
