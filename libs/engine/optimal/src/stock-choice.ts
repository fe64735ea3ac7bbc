import { BUY_ON_DEMAND, type ForecastPart, type ReorderRule, type Settings, type StockRule } from '@sparewise/domain';
import type { StockPoint } from '@sparewise/engine-demand-model';
import { Frontier, type Offer, offerFor } from './frontier';
import { stockTerms, type StockTerms, suitsSupplier } from './stock-terms';

const ON_DEMAND = -1;
const AS_TODAY = -2;

/** A place where a part may be stocked, for the sites that would draw on it. */
export interface StockPlace {
  at: number;
  served: number[];
  /** False where those are not the sites that draw on it today, so that its rule in force was made for other demand. */
  servesAsToday: boolean;
}

/** One place's alternatives: a rule from its frontier, the rule in force, or no stock. It remembers the last one chosen. */
export class StockChoice {
  readonly at: number;
  readonly served: number[];
  private readonly frontier: Frontier;
  private readonly today?: Offer;
  private readonly transferCost: number = 0;
  private readonly onDemandCost: number = 0;
  /** Infinite where it must be stocked; else the cost of holding what a minimum order leaves over. */
  private readonly onDemandPenalty: number;
  /** Of the served sites, how many have a rule in force, and how many of those draw on this place or buy on demand. */
  private readonly ruled: number = 0;
  private readonly drawing: number = 0;
  private readonly buying: number = 0;
  private chosen = ON_DEMAND;

  constructor(
    part: ForecastPart,
    { at, served, servesAsToday }: StockPlace,
    point: StockPoint,
    settings: Settings,
    onlyWorth?: number,
  ) {
    this.at = at;
    this.served = served;
    const terms = termsOf(part, this, point, settings);
    this.frontier = new Frontier(point, terms, onlyWorth);
    for (const index of served) {
      const { terms: own, today } = part.sites[index];
      const { withdrawalsPerYear, unitsPerYear } = part.forecast.model.sites[index];
      if (index !== at) this.transferCost += withdrawalsPerYear * settings.optimal.transfer_cost;
      this.onDemandCost +=
        withdrawalsPerYear * (own.orderCost ?? settings.order_cost) + unitsPerYear * terms.backorderCost;
      if (today) this.ruled++;
      if (today?.stocked !== false) continue;
      if (today.suppliedFrom === undefined) this.buying++;
      else if (index !== at && today.suppliedFrom === part.sites[at].site) this.drawing++;
    }
    this.onDemandPenalty = terms.vital || terms.leastFill > 0 ? Infinity : leftoverCost(point, terms);
    const { today, terms: own } = part.sites[at];
    if (servesAsToday && today?.stocked && suitsSupplier(today, own)) this.today = keepable(today, point, terms);
  }

  /**
   * Chooses the alternative with the least yearly cost, less `worth` times its fill, less `changeCost` for each rule
   * in force that it keeps. Returns that net cost.
   */
  choose(worth: number, changeCost: number): number {
    const { frontier, today } = this;
    const stocked = this.transferCost - changeCost * this.drawing;
    this.chosen = frontier.bestAt(worth);
    let least = stocked + frontier.yearlyCost(this.chosen) - worth * frontier.fill(this.chosen);
    const kept = today ? stocked + today.yearlyCost - worth * today.fill - changeCost - TIE : Infinity;
    if (kept <= least) {
      least = kept;
      this.chosen = AS_TODAY;
    }
    const bought = this.onDemandCost + this.onDemandPenalty - changeCost * this.buying;
    if (bought > least) return least;
    this.chosen = ON_DEMAND;
    return bought;
  }

  get fill(): number {
    return this.chosen >= 0 ? this.frontier.fill(this.chosen) : (this.kept?.fill ?? 0);
  }

  get yearlyCost(): number {
    if (this.chosen === ON_DEMAND) return this.onDemandCost;
    return this.transferCost + (this.kept?.yearlyCost ?? this.frontier.yearlyCost(this.chosen));
  }

  get stockValue(): number {
    return this.chosen >= 0 ? this.frontier.stockValue(this.chosen) : (this.kept?.stockValue ?? 0);
  }

  get changes(): number {
    return this.ruled - (this.chosen === ON_DEMAND ? this.buying : this.drawing + Number(this.chosen === AS_TODAY));
  }

  get rule(): StockRule {
    return this.chosen >= 0 ? this.frontier.rule(this.chosen) : (this.kept?.rule ?? BUY_ON_DEMAND);
  }

  /** The rule that it would have if it had to be stocked and nothing were in force. */
  bestRule(worth: number): ReorderRule {
    return this.frontier.rule(this.frontier.bestAt(worth));
  }

  private get kept(): Offer | undefined {
    return this.chosen === AS_TODAY ? this.today : undefined;
  }
}

/** Rounding must not unseat a rule in force that is itself the best. */
const TIE = 1e-6;

export function termsOf(
  { sites }: ForecastPart,
  { at, served }: Pick<StockPlace, 'at' | 'served'>,
  point: StockPoint,
  settings: Settings,
): StockTerms {
  return stockTerms(
    sites[at].terms,
    served.map((index) => sites[index].terms),
    point,
    settings,
  );
}

/** A rule in force may stay only if it holds stock at all, and keeps to the vital floor and the part's own target. */
function keepable(rule: ReorderRule, point: StockPoint, terms: StockTerms): Offer | undefined {
  if (rule.reorderPoint + rule.orderQuantity <= 0 || (terms.vital && rule.reorderPoint < 0)) return undefined;
  const offer = offerFor(rule, point, terms);
  return offer.fill >= terms.leastFill - 1e-9 ? offer : undefined;
}

/** Buying on demand still brings a whole lot, once there has been a withdrawal, and the rest of it stays on the shelf. */
function leftoverCost(point: StockPoint, { smallestLot, holdingPerUnitYear }: StockTerms): number {
  return (holdingPerUnitYear * Math.max(0, smallestLot - point.step) * Math.min(1, point.linesPerYear)) / 2;
}
