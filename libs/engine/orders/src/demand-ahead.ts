import { DAYS_PER_YEAR, type PartDemandModel, type SizeDistribution } from '@sparewise/domain';

/** The normal distribution function as a logistic curve of a cubic, true to within 0.00015. */
const normalBelow = (z: number): number => 1 / (1 + Math.exp(-z * (1.5976 + 0.070566 * z * z)));

/** Keeps the logarithm's spread above zero where every withdrawal has the same size. */
const LEAST_SPREAD = 1e-3;

/** The units demanded over one span: none, or else lognormal, with the mean and variance of the demand model. */
export class SpanDemand {
  private readonly logMean: number;
  private readonly logSpread: number;
  /** The last score and its units, since a chance and a mean are mostly asked for together. */
  private scored = NaN;
  private lastScore = NaN;

  constructor(
    readonly mean: number,
    variance: number,
    private readonly chanceOfAny: number,
    private readonly step: number,
  ) {
    const ratio = mean > 0 ? (chanceOfAny * (variance + mean * mean)) / (mean * mean) : 1;
    this.logSpread = Math.max(LEAST_SPREAD, Math.sqrt(Math.log(Math.max(1, ratio))));
    this.logMean = Math.log(mean / chanceOfAny) - this.logSpread ** 2 / 2;
  }

  /** P(D > units). */
  chanceAbove(units: number): number {
    if (units < 0) return 1;
    return this.mean > 0 ? this.chanceOfAny * normalBelow(-this.score(units)) : 0;
  }

  /** E[D; D > units]. */
  meanAbove(units: number): number {
    return units < 0 || this.mean === 0 ? this.mean : this.mean * normalBelow(this.logSpread - this.score(units));
  }

  /** E[max(D - units, 0)]. */
  shortOf(units: number): number {
    return Math.max(0, this.mean - units, this.meanAbove(units) - units * this.chanceAbove(units));
  }

  /** E[max(units - D, 0)]. */
  leftOf(units: number): number {
    return units <= 0 ? 0 : Math.min(units, units - this.mean + this.shortOf(units));
  }

  /** Demand comes in whole steps, so the limit lies halfway to the next one. */
  private score(units: number): number {
    if (units === this.scored) return this.lastScore;
    this.scored = units;
    return (this.lastScore = (Math.log(units + this.step / 2) - this.logMean) / this.logSpread);
  }
}

/** E[X²] / E[X]² of a withdrawal's size X. */
function lumpiness({ steps, weights }: SizeDistribution): number {
  let count = 0;
  let first = 0;
  let second = 0;
  for (let at = 0; at < steps.length; at++) {
    count += weights[at];
    first += weights[at] * steps[at];
    second += weights[at] * steps[at] ** 2;
  }
  return (count * second) / first ** 2;
}

/**
 * The unplanned demand of some of a part's sites, over any span. With n withdrawals expected, their number N is
 * negative binomial with variance n (1 + 2 burst) + n² rateUncertainty, and Var D = n Var X + Var N E[X]².
 * It is quick enough to ask about every month of every part, which the exact tables of the demand model are not.
 */
export class DemandAhead {
  readonly unitsPerDay: number = 0;
  readonly linesPerDay: number = 0;
  readonly meanSize: number;
  private readonly sizeVariance: number;

  constructor(
    private readonly model: PartDemandModel,
    siteIndexes: number[],
  ) {
    let squares = 0;
    for (const at of siteIndexes) {
      const { withdrawalsPerYear, unitsPerYear, plannedPerYear, sizes } = model.sites[at];
      const units = (unitsPerYear - (plannedPerYear ?? 0)) / DAYS_PER_YEAR;
      if (units <= 0) continue;
      const size = plannedPerYear ? meanOf(model.sizes) * model.step : unitsPerYear / withdrawalsPerYear;
      this.unitsPerDay += units;
      this.linesPerDay += units / size;
      squares += units * size * lumpiness(plannedPerYear ? model.sizes : (sizes ?? model.sizes));
    }
    this.meanSize = this.linesPerDay > 0 ? this.unitsPerDay / this.linesPerDay : model.step;
    this.sizeVariance = this.linesPerDay > 0 ? Math.max(0, squares / this.linesPerDay - this.meanSize ** 2) : 0;
  }

  over(days: number): SpanDemand {
    const { burst, rateUncertainty, step } = this.model;
    const lines = this.linesPerDay * Math.max(0, days);
    const excess = 2 * burst + rateUncertainty * lines;
    const chanceOfAny = -Math.expm1(excess > 1e-9 ? (-lines * Math.log1p(excess)) / excess : -lines);
    const variance = lines * (this.sizeVariance + (1 + excess) * this.meanSize ** 2);
    return new SpanDemand(lines * this.meanSize, variance, chanceOfAny, step);
  }

  /** How many withdrawals are expected to be waiting after `days`, had `units` been there and nothing come. */
  linesWaiting(units: number, days: number): number {
    const demand = this.over(days);
    return Math.max(demand.chanceAbove(units), demand.shortOf(Math.max(0, units)) / this.meanSize + Number(units < 0));
  }
}

function meanOf({ steps, weights }: SizeDistribution): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return steps.reduce((sum, step, at) => sum + step * weights[at], 0) / total;
}
