// The `optimal` strategy on the public sets: its cost beside other policies at the same waiting, and its promises.
import type { GivenSettings } from '@sparewise/domain';
import { whole } from '@sparewise/files-report';
import { join } from 'node:path';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { enginePlan, type Forecast, forecastOf, withSites } from './engine-plan';
import { type Judgement, judgeRules, NO_PUBLIC_SETS } from './judged-plan';
import { readCatalogue } from './plain-catalogue';

const FILLS = [0.9, 0.95, 0.98];
const FILL_TOLERANCE = 0.015;
const WAIT_FACTORS = [0.7, 1, 1.8];
const MOST_OVER_PROMISE = 1.2;

/** The rivals' weighted waits and yearly costs, which come with the data. */
const OWNER = { name: 'the owner’s', days: 3.79, cost: 523_791, most: 0.8 };
const EQUATIONS = { name: 'the SP-LACE equations’', days: 10.88, cost: 628_656, most: 0.42 };
const FIVE_SITES_DAYS = 7;

type Scorer = (given: GivenSettings) => Judgement;

function scorerOf(set: string, forecast: Forecast, scratch: string): Scorer {
  const known = new Map<string, Judgement>();
  return (given) => {
    const key = JSON.stringify(given);
    const judgement = known.get(key) ?? judged(set, forecast, given, join(scratch, 'policies.csv'));
    known.set(key, judgement);
    return judgement;
  };
}

function judged(set: string, forecast: Forecast, given: GivenSettings, file: string): Judgement {
  const placed = enginePlan(forecast, given).rules.flatMap((rules, index) => {
    const { part, sites } = forecast.parts[index];
    return rules.map((rule, at) => ({ part, site: sites[at].site, rule }));
  });
  return judgeRules(set, placed, file);
}

/** The wait asked for moves by this factor, at most so often, until two plans lie either side of the wait wanted. */
const STEP = 1.1;
const MOST_STEPS = 12;

/** The cost at an achieved weighted wait, straight between the plans on either side. */
function costAt(days: number, firstAsked: number, score: (wait_days: number) => Judgement): number {
  let last = score(firstAsked);
  const factor = last.weighted_wait_days < days ? STEP : 1 / STEP;
  for (let step = 1; step <= MOST_STEPS; step++) {
    const next = score(firstAsked * factor ** step);
    const share = (days - last.weighted_wait_days) / (next.weighted_wait_days - last.weighted_wait_days);
    if (share >= 0 && share <= 1)
      return last.cost_with_transfers + share * (next.cost_with_transfers - last.cost_with_transfers);
    last = next;
  }
  return NaN;
}

function costFigure(name: string, rival: typeof OWNER, firstAsked: number, score: Scorer): Figure {
  const cost = costAt(rival.days, firstAsked, (wait_days) => score({ wait_days }));
  return {
    what: `${name}: yearly cost at a weighted wait of ${rival.days} days`,
    measured: `${whole(cost)}, ${(cost / rival.cost).toFixed(3)} of ${rival.name}`,
    target: `at most ${rival.most}`,
    met: cost / rival.cost <= rival.most,
  };
}

function promiseFigures(name: string, days: number, score: Scorer): Figure[] {
  const waits = WAIT_FACTORS.map((factor): Figure => {
    const { wait_days, weighted_wait_days, cost_with_transfers } = score({ wait_days: factor * days });
    return {
      what: `${name}: wait when asked for ${(factor * days).toFixed(2)} days`,
      measured: `${wait_days.toFixed(2)} (weighted ${weighted_wait_days.toFixed(2)}), at ${whole(cost_with_transfers)} a year`,
      target: `at most ${MOST_OVER_PROMISE} times that`,
      met: wait_days <= MOST_OVER_PROMISE * factor * days,
    };
  });
  const fills = FILLS.map((service_level): Figure => {
    const { line_fill, cost_with_transfers } = score({ service_level });
    return {
      what: `${name}: line fill when asked for ${service_level}`,
      measured: `${line_fill.toFixed(4)}, at ${whole(cost_with_transfers)} a year`,
      target: `within ${FILL_TOLERANCE}`,
      met: Math.abs(line_fill - service_level) <= FILL_TOLERANCE,
    };
  });
  return [...waits, ...fills];
}

/** The rivals are `optimal` held to one layout, and free of the guards, which would keep either from so short a wait. */
function poolingFigures(set: string, forecast: Forecast, score: Scorer, scratch: string): Figure[] {
  const { parts, context } = forecast;
  const unguarded = { stock_unused: true, max_use_multiple: false } as const;
  const days = FIVE_SITES_DAYS;
  const own = costAt(days, days, (wait_days) => score({ wait_days }));

  const apart = scorerOf(
    set,
    withSites(forecast, () => ({ standsAlone: true })),
    scratch,
  );
  const unpooled = costAt(days, days, (wait_days) => apart({ wait_days, optimal: unguarded }));

  // Where transfers are free and take no time, every branch draws. The plan is asked for the days that they leave.
  const sites = context.sites.map(({ site }) => ({ site }));
  const together = scorerOf(set, { parts, context: { ...context, sites } }, scratch);
  let [lines, travelled] = [0, 0];
  for (const part of parts) {
    part.forecast.model.sites.forEach(({ withdrawalsPerYear }, at) => {
      lines += withdrawalsPerYear;
      travelled += withdrawalsPerYear * (context.sites[at].transferDays ?? 0);
    });
  }
  const pooled = costAt(days, days - travelled / lines, (wait_days) =>
    together({ wait_days, optimal: { ...unguarded, transfer_cost: 0 } }),
  );
  return Object.entries({ everything: pooled, nothing: unpooled }).map(([pooling, cost]) => ({
    what: `raf-5-sites: cost with transfers at ${days} days, against pooling ${pooling}`,
    measured: `${whole(own)} against ${whole(cost)}`,
    target: 'below it',
    met: own < cost,
  }));
}

export const run: Benchmark = async (scratch) => {
  const [oil, raf, fiveSites] = ['oil', 'raf', 'raf-5-sites'].map(publicData);
  if (!raf || !oil || !fiveSites) return [NO_PUBLIC_SETS];
  const [oilParts, rafParts, fiveParts] = [oil, raf, fiveSites].map((set) =>
    forecastOf(readCatalogue(join(set, 'input'))),
  );
  const onOil = scorerOf(oil, oilParts, scratch);
  const onRaf = scorerOf(raf, rafParts, scratch);
  const onFive = scorerOf(fiveSites, fiveParts, scratch);
  return [
    costFigure('oil', OWNER, 1.8 * OWNER.days, onOil),
    costFigure('raf', EQUATIONS, EQUATIONS.days, onRaf),
    ...poolingFigures(fiveSites, fiveParts, onFive, scratch),
    ...promiseFigures('oil', OWNER.days, onOil),
    ...promiseFigures('raf', EQUATIONS.days, onRaf),
    ...promiseFigures('raf-5-sites', FIVE_SITES_DAYS, onFive),
  ];
};
