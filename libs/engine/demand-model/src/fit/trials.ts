import { DAYS_PER_YEAR, type PartDemandModel, type PlanContext } from '@sparewise/domain';
import { modelHistory } from '../model-part';
import { Sizes } from '../stock/sizes';
import { type Arrivals, arrivalsAt, type LeadTime } from '../stock/withdrawal-counts';
import { isBusy } from './busy-rate';
import type { DemandPriors } from './fit-priors';
import { centralTerms, historyOf, type PartHistory, toSteps } from './history';
import type { SampledPart } from './site-model';

/** One part's model at an earlier date, and for each withdrawal that followed, its size and what was ahead of it. */
export interface Trial {
  busy: boolean;
  arrivals: Arrivals;
  leadTime: LeadTime;
  sizes: Sizes;
  seen: { size: number; countAhead: number; stepsAhead: number }[];
}

const MOST_TRIALS = 2600;
/** No one part speaks for more withdrawals than this. */
const MOST_SEEN = 24;

/** Models the parts as of one and two years back, where the history allows, and notes the year that followed. */
export function runTrials(sample: SampledPart[], priors: DemandPriors, context: PlanContext): Trial[] {
  const span = context.asOf - context.historyStart + 1;
  const ahead = Math.round(Math.min(DAYS_PER_YEAR, 0.4 * span));
  const origins = (span >= 4 * ahead ? [1, 2] : [1]).map((back) => context.asOf - back * ahead);
  return origins.flatMap((asOf) => {
    const then = { ...context, asOf };
    const used = sample.filter(({ history }) => history.all.days.some((day) => day > asOf && day <= asOf + ahead));
    return used.slice(0, MOST_TRIALS / origins.length).map(({ part, history }) => {
      const known = historyOf(part, then);
      const model = modelHistory(part, known, priors, then);
      const terms = centralTerms(part);
      return {
        busy: isBusy(known.all, asOf),
        arrivals: arrivalsAt(
          model,
          part.sites.map((_, at) => at),
        ),
        leadTime: terms,
        sizes: new Sizes(model.sizes),
        seen: seenBetween(asOf, asOf + ahead, history, model, terms),
      };
    });
  });
}

function seenBetween(
  from: number,
  to: number,
  { all }: PartHistory,
  { step }: PartDemandModel,
  { leadTimeDays }: LeadTime,
): Trial['seen'] {
  const { days, quantities } = all;
  const seen: Trial['seen'] = [];
  for (let at = 0, oldest = 0, stepsAhead = 0; at < days.length && days[at] <= to; at++) {
    while (oldest < at && days[oldest] <= days[at] - leadTimeDays) stepsAhead -= toSteps(quantities[oldest++], step);
    const size = toSteps(quantities[at], step);
    if (days[at] > from) seen.push({ size, countAhead: at - oldest, stepsAhead });
    stepsAhead += size;
  }
  const stride = Math.ceil(seen.length / MOST_SEEN);
  return seen.filter((_, at) => at % stride === stride >> 1);
}
