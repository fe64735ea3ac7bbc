import type { NetworkOptions } from '@sparewise/domain';
import type { Highs } from 'highs';
import type { RepairWait } from '../component-wait';
import type { Horizon } from '../horizon';
import type { NetworkIndex } from '../network-index';
import type { Buyer } from './purchases';

/** How the caller steers a search. Either function may throw to cancel it. */
export interface Control {
  /** Past the limit the search stops improving, though it always completes a first plan. */
  secondsLeft(): number;
  report?(step: string): void;
}

/** What every step of one search works with. */
export interface Scope {
  highs: Highs;
  index: NetworkIndex;
  options: NetworkOptions;
  horizon: Horizon;
  control: Control;
  buyer: Buyer;
}

/** Where a part is needed, and the units expected there by interval and then by site. */
export interface PartDemand {
  sites: string[];
  units: number[][];
  /** For a component: the units that a repair takes together, by interval. */
  drawSizes?: number[];
}

/** What is minimised, and within what. Spending always counts. */
export interface Goal {
  /** Whether the bases' shortage and the change in stock count too. */
  chargesAllTerms: boolean;
  /** A further price on one backorder through one interval. */
  backorderPrice: number;
  /** By interval. */
  mostBackorders?: number[];
  /** Whether a target is to be met once deliveries have come, however late that is. */
  forgivesAnyDelay?: boolean;
  budget?: number;
  /** The share of each centre's hours that may be planned. Default 1. */
  hoursShare?: number;
  /** By centre and interval: how long repairs are taken to queue. The bounds hold only without. */
  queues?: Map<string, RepairWait[]>;
}
