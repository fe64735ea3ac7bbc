import type { ForecastPart, Settings } from '@sparewise/domain';
import { PartDemand, type StockPoint } from '@sparewise/engine-demand-model';
import { hashToUnit } from '@sparewise/engine-statistics';
import { type Goal, goalsAt, type Outcome } from './goals';
import { centralIndex, layoutsOf } from './layouts';
import { StockChoice, type StockPlace } from './stock-choice';

/** Identical parts would all change level at one price and overshoot a target, so each sees it up to this much higher. */
const PRICE_SPREAD = 0.04;

/** For a part that will be chosen for at these prices only. */
interface Settled {
  prices: number[];
  /** Receives each stock's distribution, which is too large for a survey to keep. */
  points: Map<StockChoice, StockPoint>;
}

/** All the ways to stock one part, ready to be chosen from at any prices. Prices follow the order of the goals. */
export class PartChoice {
  /** Each layout's stocks. Every site is served by one stock in each. */
  private readonly layouts: StockChoice[][];
  private readonly lines: number[];
  private readonly goalsBySite: number[][];
  private readonly localGoal: number;
  private readonly spread: number;

  constructor(part: ForecastPart, goals: Goal[], settings: Settings, settled?: Settled) {
    this.lines = part.forecast.model.sites.map(({ withdrawalsPerYear }) => withdrawalsPerYear);
    this.goalsBySite = part.sites.map((site) => goalsAt(site, goals));
    this.localGoal = goals.findIndex(({ kind }) => kind === 'local');
    this.spread = 1 + PRICE_SPREAD * hashToUnit(`price ${part.part}`);
    const demand = new PartDemand(part.forecast.model);
    const open = (place: StockPlace): StockChoice => {
      const point = demand.servedBy(place.served, part.sites[place.at].terms);
      const stock = new StockChoice(part, place, point, settings, settled && this.worthOf(place, settled.prices));
      settled?.points.set(stock, point);
      return stock;
    };
    const own: StockChoice[] = [];
    const central = centralIndex(part);
    this.layouts = layoutsOf(part, settings).map(({ alone, asToday }) => [
      open({
        at: central,
        served: part.sites.map((_, at) => at).filter((at) => !alone.includes(at)),
        servesAsToday: asToday,
      }),
      ...alone.map((at) => (own[at] ??= open({ at, served: [at], servesAsToday: true }))),
    ]);
  }

  /** The stocks of the best layout, each with its best alternative chosen. */
  choose(prices: number[], changeCost: number): StockChoice[] {
    let best = this.layouts[0];
    let least = Infinity;
    for (const layout of this.layouts) {
      let cost = 0;
      for (const stock of layout) cost += stock.choose(this.worthOf(stock, prices), changeCost);
      if (cost >= least) continue;
      best = layout;
      least = cost;
    }
    return best;
  }

  /** What it is worth a year to fill all the lines that a stock serves. A line takes the highest price of its goals. */
  worthOf({ at, served }: Pick<StockPlace, 'at' | 'served'>, prices: number[]): number {
    let worth = 0;
    for (const site of served) {
      const goals = this.goalsBySite[site];
      if (goals.length === 0) continue;
      let price = prices[goals[0]];
      for (let next = 1; next < goals.length; next++)
        if (prices[goals[next]] > Math.max(0, price)) price = prices[goals[next]];
      if (site === at && this.localGoal >= 0) price += prices[this.localGoal];
      worth += price * this.lines[site];
    }
    return worth * this.spread;
  }

  /** Adds the part's best plan at these prices to `outcome`, as if there were `weight` such parts. */
  addTo(outcome: Outcome, prices: number[], changeCost: number, weight: number): void {
    for (const stock of this.choose(prices, changeCost)) {
      const { fill } = stock;
      outcome.yearlyCost += weight * stock.yearlyCost;
      outcome.stockValue += weight * stock.stockValue;
      outcome.changes += stock.changes;
      for (const site of stock.served) {
        const lines = weight * this.lines[site];
        for (const goal of this.goalsBySite[site]) {
          outcome.lines[goal] += lines;
          outcome.filled[goal] += lines * fill;
        }
        if (this.localGoal < 0 || this.goalsBySite[site].length === 0) continue;
        outcome.lines[this.localGoal] += lines;
        if (site === stock.at) outcome.filled[this.localGoal] += lines * fill;
      }
    }
  }
}
