import {
  type Day,
  InputError,
  type InstalledUnits,
  periodIndex,
  periodStart,
  type RepairNetwork,
  toDay,
} from '@sparewise/domain';
import { installedBaseDemand } from '@sparewise/engine-forecast';
import { addTo, groupBy, sumOf } from './network-index';

/** Expected failures in each month of the horizon. */
export type FailureOutlook = { part: string; base: string; monthly: number[] }[];

/** One part's failures at all bases together, by whole month, oldest first. */
export interface FailureSeries {
  id: string;
  category?: string;
  values: number[];
}

const MOST_MONTHS = 1200;

/** The whole months of failures up to a day, and how to turn a forecast of them into an outlook by base. */
export class FailureHistory {
  readonly series: FailureSeries[] = [];
  readonly months: number = 0;
  /** The first day to plan. */
  readonly start?: Day;
  private readonly baseShares: Map<string, number>[] = [];
  private readonly installed: Map<string, InstalledUnits[]>;

  constructor(
    private readonly network: RepairNetwork,
    asOf?: string,
  ) {
    this.installed = groupBy(network.installed, ({ part }) => part);
    const last = network.failures.reduce((latest, { day }) => Math.max(latest, day), -Infinity);
    if (asOf !== undefined) this.start = toDay(asOf) + 1;
    else if (last > -Infinity) this.start = periodStart(periodIndex(last, 'month') + 1, 'month');
    if (this.start === undefined) return;
    const end = periodIndex(this.start, 'month');
    const counted = network.failures.filter(
      ({ day, part, base, quantity }) =>
        quantity > 0 &&
        periodIndex(day, 'month') < end &&
        this.installedAt(part, base)?.failuresPerUnitYear === undefined,
    );
    if (counted.length === 0) return;
    const first = network.failures.reduce((earliest, { day }) => Math.min(earliest, periodIndex(day, 'month')), end);
    this.months = end - first;
    if (this.months > MOST_MONTHS)
      throw new InputError(`The failures span ${this.months} months; the limit is ${MOST_MONTHS}.`);
    const byPart = groupBy(counted, ({ part }) => part);
    for (const { part, category } of network.parts) {
      const rows = byPart.get(part);
      if (!rows) continue;
      const total = sumOf(rows, ({ quantity }) => quantity);
      const [values, shares] = [new Array<number>(this.months).fill(0), new Map<string, number>()];
      for (const { day, base, quantity } of rows) {
        values[periodIndex(day, 'month') - first] += quantity;
        addTo(shares, base, quantity / total);
      }
      this.series.push({ id: part, category, values });
      this.baseShares.push(shares);
    }
  }

  /** Each series' mean, for every month of the horizon. */
  meanForecast(horizonMonths: number): number[][] {
    return this.series.map(({ values }) =>
      new Array<number>(horizonMonths).fill(sumOf(values, (units) => units) / this.months),
    );
  }

  /** Shares each series' forecast among its bases as the history did. */
  byBase(forecasts: number[][]): FailureOutlook {
    const bases = this.network.nodes.filter(({ kind }) => kind === 'base');
    return this.series.flatMap(({ id: part }, at) =>
      bases.flatMap(({ node: base }) => {
        const share = this.baseShares[at].get(base);
        return share ? [{ part, base, monthly: forecasts[at].map((units) => Math.max(0, units) * share) }] : [];
      }),
    );
  }

  /** The forecast by base, grown with the installed units, and the failures that stated rates give (Eq. 3-5). */
  outlook(forecasts: number[][], horizonMonths: number): FailureOutlook {
    const failuresOf = ({ units, growthPerYear }: InstalledUnits, failuresPerUnitYear: number): number[] =>
      installedBaseDemand(
        { failuresPerUnitYear, initialUnits: units, unitsAddedPerYear: growthPerYear },
        { years: horizonMonths / 12, intervals: horizonMonths },
      ).map((month) => month.units);
    const forecast = this.byBase(forecasts).map((row) => {
      const installed = this.installedAt(row.part, row.base);
      if (!installed?.units || !installed.growthPerYear) return row;
      const growth = failuresOf(installed, 12 / installed.units);
      return { ...row, monthly: row.monthly.map((units, month) => units * growth[month]) };
    });
    const stated = this.network.installed.flatMap((row) =>
      row.failuresPerUnitYear === undefined
        ? []
        : [{ part: row.part, base: row.base, monthly: failuresOf(row, row.failuresPerUnitYear) }],
    );
    return [...forecast, ...stated];
  }

  private installedAt(part: string, base: string): InstalledUnits | undefined {
    return this.installed.get(part)?.find((row) => row.base === base);
  }
}
