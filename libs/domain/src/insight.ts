import type { PartTerms, StockLevel } from './catalogue';
import type { Period } from './calendar';
import type { DemandProfile } from './demand-profile';
import type { StockPath } from './evaluation';
import type { StockMove } from './plan';

/** What the workbench shows of one part at one site. Dates are `YYYY-MM-DD`. */
export interface SiteInsight {
  site: string;
  terms: PartTerms;
  stock?: StockLevel;
  profile: DemandProfile;
  /** Demand net of returns, by the first day of each period. */
  history: { date: string; quantity: number }[];
  /** The next twelve periods. Nine times in ten, demand falls between `low` and `high`. */
  forecast: { date: string; mean: number; low: number; high: number }[];
  /** Demand over one lead time, with that of the sites supplied from here, in at most 60 bins, both ends included. */
  leadTimeDemand: { from: number; to: number; probability: number }[];
  /** Stock on hand over the history, had each policy been in force. */
  stockBefore: StockPath;
  stockAfter: StockPath;
}

export interface PartInsight {
  part: string;
  description?: string;
  family?: string;
  centralSite: string;
  period: Period;
  sites: SiteInsight[];
  moves: StockMove[];
}
