import type { Day } from './calendar';
import type { ForecastMethod } from './settings/forecast';

export type DemandPattern = 'none' | 'smooth' | 'erratic' | 'intermittent' | 'lumpy';

/** What the history says about the demand for one part at one site, net of returns. */
export interface DemandProfile {
  pattern: DemandPattern;
  /** Withdrawals in the whole history. */
  withdrawals: number;
  withdrawalsPerYear: number;
  /** The mean of the history, or the forecast for the coming year where `method` is set. */
  unitsPerYear: number;
  /** Standard deviation of demand per period (the `period` setting). */
  deviationPerPeriod: number;
  /** Croston's and SBA's forecasts of demand per period. */
  croston: number;
  sba: number;
  /** The method that ran, where the review names one. */
  method?: ForecastMethod;
  /** How many periods it added up, where that is more than one. */
  aggregationLevel?: number;
  /** Periods of unusually high demand, by their first day. They stay in every figure above. Absent for none. */
  outliers?: { day: Day; quantity: number }[];
}
