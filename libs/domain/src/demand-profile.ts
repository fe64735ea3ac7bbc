export type DemandPattern = 'none' | 'smooth' | 'erratic' | 'intermittent' | 'lumpy';

/** What the history says about the demand for one part at one site, net of returns. */
export interface DemandProfile {
  pattern: DemandPattern;
  /** Withdrawals in the whole history. */
  withdrawals: number;
  withdrawalsPerYear: number;
  unitsPerYear: number;
  /** Standard deviation of demand per period (the `period` setting). */
  deviationPerPeriod: number;
  /** Croston's and SBA's forecasts of demand per period. */
  croston: number;
  sba: number;
}
