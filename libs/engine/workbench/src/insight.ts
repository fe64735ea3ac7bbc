import {
  BUY_ON_DEMAND,
  type DatedQuantities,
  type ForecastPart,
  type PartInsight,
  PERIOD_DAYS,
  periodIndex,
  periodStart,
  type PlanContext,
  roundQuantity,
  type SiteInsight,
  type StockMove,
  type StockRule,
  toIsoDate,
} from '@sparewise/domain';
import { stockPaths } from '@sparewise/engine-costing';
import { netWithdrawals } from '@sparewise/engine-demand';
import { demandOver } from '@sparewise/engine-demand-model';
import { sitesServed } from './served-sites';

type Distribution = ReturnType<typeof demandOver>;

const FORECAST_PERIODS = 12;
const MAX_BINS = 60;
/** The histogram's last bin takes the tail beyond this. */
const SHOWN_PROBABILITY = 0.998;

export interface InsightRequest {
  part: ForecastPart;
  /** By site. */
  before: (StockRule | undefined)[];
  after: StockRule[];
  moves: StockMove[];
}

/** The history, forecast and stock paths behind one part's policies. */
export function explainPart({ part, before, after, moves }: InsightRequest, context: PlanContext): PartInsight {
  const { model, profiles } = part.forecast;
  const { period } = context.settings;
  const pathsBefore = stockPaths(
    part,
    before.map((rule) => rule ?? BUY_ON_DEMAND),
    context,
  );
  const pathsAfter = stockPaths(part, after, context);
  const sites = part.sites.map(({ site, terms, stock, usage }, at): SiteInsight => {
    return {
      site,
      terms,
      stock,
      profile: profiles[at],
      history: historyOf(netWithdrawals(usage, context), context),
      forecast: bandOf(demandOver(model, [at], PERIOD_DAYS[period]), context),
      leadTimeDemand: histogramOf(demandOver(model, sitesServed(part, after, at), terms.leadTimeDays)),
      stockBefore: pathsBefore[at],
      stockAfter: pathsAfter[at],
    };
  });
  return {
    part: part.part,
    description: part.description,
    family: part.family,
    centralSite: part.centralSite,
    period,
    sites,
    moves,
  };
}

function historyOf(
  { days, quantities }: DatedQuantities,
  { historyStart, asOf, settings: { period } }: PlanContext,
): SiteInsight['history'] {
  const first = periodIndex(historyStart, period);
  const totals = new Array<number>(periodIndex(asOf, period) - first + 1).fill(0);
  days.forEach((day, at) => (totals[periodIndex(day, period) - first] += quantities[at]));
  return totals.map((total, at) => ({
    date: toIsoDate(periodStart(first + at, period)),
    quantity: roundQuantity(total),
  }));
}

function quantileOf({ values, probabilities }: Distribution, probability: number): number {
  let covered = 0;
  return values.find((_, at) => (covered += probabilities[at]) >= probability) ?? values.at(-1) ?? 0;
}

function bandOf(demand: Distribution, { asOf, settings: { period } }: PlanContext): SiteInsight['forecast'] {
  const mean = demand.values.reduce((total, value, at) => total + value * demand.probabilities[at], 0);
  const band = { mean, low: quantileOf(demand, 0.05), high: quantileOf(demand, 0.95) };
  const next = periodIndex(asOf, period) + 1;
  return Array.from({ length: FORECAST_PERIODS }, (_, ahead) => ({
    date: toIsoDate(periodStart(next + ahead, period)),
    ...band,
  }));
}

function histogramOf(demand: Distribution): SiteInsight['leadTimeDemand'] {
  const top = quantileOf(demand, SHOWN_PROBABILITY);
  const shown = demand.values.filter((value) => value <= top).length;
  const perBin = Math.ceil(shown / MAX_BINS);
  const bins: SiteInsight['leadTimeDemand'] = [];
  demand.values.forEach((value, at) => {
    if (at < shown && at % perBin === 0) bins.push({ from: value, to: value, probability: 0 });
    const bin = bins[bins.length - 1];
    if (at < shown) bin.to = value;
    bin.probability += demand.probabilities[at];
  });
  return bins;
}
