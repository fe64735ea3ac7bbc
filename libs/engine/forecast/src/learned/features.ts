import type { ForecastTask } from '../options';
import type { Demands, Series } from '../series';

/** In months. Shorter periods get longer memories, though less than in proportion. */
const HALF_LIVES = [1.5, 5, 16];
const SIZE_DISCOUNT = 0.85;
export const FEATURES = 22;

/** What the network predicts for a period. The size is that of the period's demand, given that there is any. */
export const HEADS = { logOdds: 0, logSize: 1, logSpread: 2, logTail: 3, logMeanSize: 4 };
export const HEAD_COUNT = 5;

function logOdds(busy: number, periods: number): number {
  return Math.log((busy + 0.3) / (periods - busy + 0.3));
}

/** Describes a history in numbers that mean the same for any part, and makes a first estimate of each head from it. */
export class Description {
  readonly features = new Float64Array(FEATURES);
  readonly estimates = new Float64Array(HEAD_COUNT);
  whole = true;
  private level = 0.5;
  private cycleLevel = 0.5;
  private readonly discounts: number[];
  private readonly season: number;

  constructor({ periodsPerYear, seasonLength }: ForecastTask) {
    const stretch = Math.sqrt(Math.max(1, periodsPerYear / 12));
    this.discounts = HALF_LIVES.map((halfLife) => 0.5 ** (1 / (halfLife * stretch)));
    this.season = seasonLength;
  }

  /** False for a history without demand, which has no scale. */
  describe(series: Series): boolean {
    if (series.demands().count === 0) return false;
    this.level = series.mean();
    this.whole = series.isWhole();
    this.describeRecency(series);
    this.describeSizes(series.demands());
    this.describeTiming(series);
    return true;
  }

  /** How demand at this point of earlier cycles compared with those cycles as a whole, as a log ratio. */
  ownSeason({ values, length }: Series, lead: number): number {
    const { season, cycleLevel } = this;
    if (season < 2 || length < season) return 0;
    const reach = Math.floor(season / 24);
    const first = length % season;
    let total = 0;
    let count = 0;
    for (let shift = -reach; shift <= reach; shift++) {
      for (let at = first + ((lead + shift + season) % season); at < length; at += season, count++) total += values[at];
    }
    return cycleLevel > 0 ? Math.log((total / cycleLevel + 2) / (count + 2)) : 0;
  }

  private describeRecency({ values, length }: Series): void {
    const { features, discounts, level } = this;
    for (let which = 0; which < discounts.length; which++) {
      const discount = discounts[which];
      let busy = 0;
      let total = 0;
      for (let at = 0; at < length; at++) {
        busy = discount * busy + +(values[at] > 0);
        total = discount * total + values[at];
      }
      const weight = (1 - discount ** length) / (1 - discount);
      features[which] = logOdds(busy, weight) / 2;
      features[3 + which] = Math.log((total / (weight * level) + 0.2) / 1.2) * (1 + which / 2);
    }
    this.estimates[HEADS.logOdds] = 2 * features[2];
  }

  private describeSizes({ sizes, count, periods }: Demands): void {
    const { features, estimates, whole } = this;
    // prettier-ignore
    let logs = 0, squares = 0, weight = 0, recentLogs = 0, recentTotal = 0, highest = 0, singles = 0, log = 0;
    for (let at = 0; at < count; at++) {
      log = Math.log(sizes[at]);
      logs += log;
      squares += log * log;
      weight = SIZE_DISCOUNT * weight + 1;
      recentLogs = SIZE_DISCOUNT * recentLogs + log;
      recentTotal = SIZE_DISCOUNT * recentTotal + sizes[at];
      highest = Math.max(highest, sizes[at]);
      singles += +(sizes[at] === 1);
    }
    const typical = logs / count;
    const meanSize = (this.level * periods) / count;
    const scatter = Math.max(0, squares - count * typical * typical);
    const deviation = Math.sqrt((scatter + 0.5 / count) / count);
    // These give a Burr distribution of tail index 3 the mean and deviation of the sizes' logs.
    estimates[HEADS.logSize] = (typical + recentLogs / weight) / 2 + 0.28 * deviation;
    estimates[HEADS.logSpread] = Math.log(0.7 * deviation);
    estimates[HEADS.logTail] = Math.log(3);
    estimates[HEADS.logMeanSize] = Math.log((meanSize + recentTotal / weight) / 2);
    features[6] = Math.log(1 + Math.abs(typical)) * Math.sign(typical) * 1.5 - 1;
    features[7] = 2 * (recentLogs / weight - typical);
    features[8] = log - typical;
    features[9] = Math.log(deviation) + 0.7;
    features[10] = 2 * (Math.log(meanSize) - typical);
    features[11] = Math.log(highest / meanSize);
    features[12] = (2 * singles) / count - 1;
    features[13] = whole ? 0 : 1;
  }

  private describeTiming(series: Series): void {
    const { features, season } = this;
    const { values, length } = series;
    const { count, intervals, span } = series.demands();
    const age = length - intervals[0] + 1;
    features[14] = logOdds(count, length) / 2;
    features[15] = logOdds(count, age) / 2;
    features[16] = 2 / count - 0.5;
    features[17] = Math.log(1 + length - span) - 1;
    features[18] = Math.log(1 + ((length - span) * count) / age);
    features[19] = Math.log(age / length);
    features[20] = Math.log(meanChange(series, 1) / this.level + 0.05);
    const cycles = season < 2 ? 0 : Math.floor(length / season);
    const [across, along] =
      length < 1.3 * season ? [0, 0] : [meanChange(series, season >> 1), meanChange(series, season)];
    features[21] = across + along > 0 && cycles > 0 ? (3 * (across - along)) / (across + along) : 0;
    let total = 0;
    for (let at = length - cycles * season; at < length; at++) total += values[at];
    this.cycleLevel = cycles > 0 ? total / (cycles * season) : 0;
  }
}

function meanChange({ values, length }: Series, lag: number): number {
  let total = 0;
  for (let at = lag; at < length; at++) total += Math.abs(values[at] - values[at - lag]);
  return length > lag ? total / (length - lag) : 0;
}
