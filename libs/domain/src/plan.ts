import type { Day } from './calendar';
import type { PartRecord, Site } from './catalogue';
import type { PartDemandModel } from './demand-model';
import type { DemandProfile } from './demand-profile';
import type { StockRule } from './rule';
import type { Settings } from './settings/settings';

/** What holds for a whole review. Plain JSON. */
export interface PlanContext {
  settings: Settings;
  historyStart: Day;
  /** The last day of history. Engines ignore any usage after it. */
  asOf: Day;
  sites: Site[];
  /** The workspace has a stock list. ERPs leave empty shelves out of one, so a part that it lacks has none. */
  stockListed?: boolean;
}

/** Forecasting's view of one part. Both lists follow the order of the part's sites. */
export interface PartForecast {
  profiles: DemandProfile[];
  model: PartDemandModel;
}

export interface ForecastPart extends PartRecord {
  forecast: PartForecast;
}

/** The policy that a strategy proposes for one part at one site. */
export interface Decision {
  site: string;
  rule: StockRule;
  /** The strategy's class for it, such as `HX`. */
  class: string;
  /** The share of withdrawals that the strategy promises to fill from stock. */
  expectedFillRate: number;
  /** The mean days that a withdrawal waits, filled ones included. Absent where the strategy promises none. */
  expectedWaitDays?: number;
  /** Why this policy, in a planner's words. */
  reason: string;
  /** Further columns for policies.csv, by snake_case name. */
  details?: Record<string, number | string>;
}

/** One plan that the catalogue could have. Planning with its `lineFill` as the service level gives it. */
export interface CurvePoint {
  lineFill: number;
  /** The mean wait of all lines. Absent in reviews that did not price waiting. */
  waitDays?: number;
  yearlyCost: number;
  stockValue: number;
}

/** How to draw a strategy's classes as a grid. `cells[row][column]` lists the classes that fall there. */
export interface ClassGrid {
  rowTitle: string;
  columnTitle: string;
  rows: string[];
  columns: string[];
  cells: { label: string; classes: string[] }[][];
}

/** What a strategy has to say about the catalogue as a whole. */
export interface Findings {
  /** Limits that it computed, targets that it could not meet, and the like, as sentences. */
  notes: string[];
  classGrid: ClassGrid;
  curve?: CurvePoint[];
}

/**
 * A way to set policies, in two steps so that batching cannot change a result: one survey of the whole
 * catalogue, then each part on its own. A survey is plain JSON, and small.
 */
export interface Strategy<Survey = unknown> {
  /** The names in its decisions' `details`. */
  readonly detailColumns: readonly string[];
  /**
   * `parts` may be iterated again and again, and may be too large to hold. `previous` is this strategy's survey in
   * the review before. Throws an InputError that says what to add where the data does not allow the strategy.
   */
  survey(parts: Iterable<ForecastPart>, context: PlanContext, previous?: Survey): Survey;
  /** One decision for each of the part's sites, in their order. */
  decide(part: ForecastPart, survey: Survey, context: PlanContext): Decision[];
  findings(survey: Survey, context: PlanContext): Findings;
  /** What `survey` and `decide` come to, by part and site, where a strategy can find that sooner for parts in memory. */
  outline?(parts: ForecastPart[], context: PlanContext): Outline[][];
}

/** A decision without its class and its reason, which is all that a study needs. */
export type Outline = Pick<Decision, 'site' | 'rule' | 'expectedFillRate' | 'expectedWaitDays'>;

/** Stock worth sending from one site to another. */
export interface StockMove {
  part: string;
  from: string;
  to: string;
  quantity: number;
  value: number;
  /** `deployment`: the sending site no longer stocks the part. `surplus`: it covers a shortfall. */
  cause: 'deployment' | 'surplus';
  reason: string;
}
