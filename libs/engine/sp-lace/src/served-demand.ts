import { DAYS_PER_YEAR, type ForecastPart, type PlanContext } from '@sparewise/domain';
import { demandByPeriod, historyYears, netWithdrawals, poolWithdrawals } from '@sparewise/engine-demand';
import { standardDeviation } from '@sparewise/engine-statistics';
import { numberColumn } from './columns';

/** The demand that one stocking point faces: its own, and that of any sites that it supplies. */
export class ServedDemand {
  /** In the period of analysis, which is the whole history, with those planned for the coming year. */
  withdrawals = 0;
  /** The units of those withdrawals. */
  units = 0;
  plannedWithdrawals = 0;
  unitsPerYear = 0;

  /** `served` holds positions in the part's list of sites. */
  constructor(
    private readonly part: ForecastPart,
    readonly served: number[],
    private readonly context: PlanContext,
  ) {
    for (const at of served) this.addSite(at);
  }

  /** Computed on request, since pooling histories is slow and only fast movers need it. */
  get deviationPerPeriod(): number {
    const { part, served, context } = this;
    if (served.length === 1) return part.forecast.profiles[served[0]].deviationPerPeriod;
    const pooled = poolWithdrawals(served.map((at) => netWithdrawals(part.sites[at].usage, context)));
    return standardDeviation(demandByPeriod(pooled, context, context.settings.period));
  }

  private addSite(at: number): void {
    const { asOf } = this.context;
    const { terms, planned } = this.part.sites[at];
    const { withdrawals, unitsPerYear } = this.part.forecast.profiles[at];
    const units = unitsPerYear * historyYears(this.context);
    // A forecast for a part without history stands for withdrawals of one unit.
    const expected = withdrawals > 0 ? withdrawals : Math.round(units);
    this.withdrawals += Math.max(0, expected + (numberColumn(this.part.part, terms, 'extra_withdrawals') ?? 0));
    this.units += units;
    this.unitsPerYear += unitsPerYear;
    planned?.days.forEach((day, index) => {
      if (day > asOf && day <= asOf + DAYS_PER_YEAR) this.addPlanned(planned.quantities[index]);
    });
  }

  private addPlanned(quantity: number): void {
    if (quantity <= 0) return;
    this.withdrawals++;
    this.plannedWithdrawals++;
    this.units += quantity;
    this.unitsPerYear += quantity;
  }
}

export function centreOf({ sites, centralSite }: ForecastPart): number {
  return sites.findIndex(({ site }) => site === centralSite);
}
