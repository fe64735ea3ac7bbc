/** The distribution of a part's future demand at each of its sites. Plain JSON, made by `modelPart`. */
export interface PartDemandModel {
  sites: { withdrawalsPerYear: number; unitsPerYear: number }[];
}

/** What a rule is expected to give at one site, in the long run. */
export interface RuleOutlook {
  /** Withdrawals that arise at this site. */
  linesPerYear: number;
  unitsPerYear: number;
  /** The share of them filled whole from stock, here or at the supplying site. */
  lineFill: number;
  unitFill: number;
  /** Units on hand at this site. */
  averageStock: number;
  ordersPerYear: number;
}
