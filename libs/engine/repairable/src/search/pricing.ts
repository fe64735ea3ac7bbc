import { InputError } from '@sparewise/domain';
import { rounded } from '../horizon';
import { sumOf } from '../network-index';
import { type BackorderTable, lookUp } from './branch';
import type { Design, PartModel, Stage } from './designs';
import type { Buyer, PurchasePath, PurchaseProblem } from './purchases';
import type { Sourcing } from './sourcing';

/** What one part pays for the things that it shares with the others. */
export interface PartPrices {
  spending: number;
  /** For each unit by which the stock ends below where it began. */
  stockFall: number;
  /** For a backorder, by interval. */
  backorder: Float64Array;
  /** For a repair, on top of its own cost, by interval and then by capability. */
  repair: Float64Array;
}

/** A whole plan for one part. */
export interface PartPlan {
  design: Design;
  /** By interval: the units bought by its end, and which assignment of repairs holds. */
  bought: number[];
  assignments: number[];
}

export function plainPrices({ demand, shortage, part, closingWorth }: PartModel): PartPrices {
  const intervals = demand.units.length;
  return {
    spending: 1,
    stockFall: closingWorth,
    backorder: new Float64Array(intervals).fill(shortage),
    repair: new Float64Array(intervals * part.capabilities.length),
  };
}

/** The part of a stage's price that stock cannot change. */
function fixedPrice({ late }: Design, stage: Stage, interval: number, prices: PartPrices): number {
  let price = prices.spending * stage.cost + prices.backorder[interval] * (stage.unavoidable + late[interval]);
  const { repairs } = stage;
  for (let at = 0; at < repairs.length; at++) price += repairs[at] * prices.repair[interval * repairs.length + at];
  return price;
}

/** A backorder also leaves one more unit on some shelf, as the position stays at the level. */
export function waitingPrice({ holding }: PartModel, interval: number, prices: PartPrices): number {
  return prices.backorder[interval] + prices.spending * holding;
}

/** Lowers `costs` to fixed + holding x bought + waiting x the backorders with `whole` + bought units. */
function lowerCosts(
  costs: Float64Array,
  first: number,
  states: number,
  table: BackorderTable,
  whole: number,
  fixed: number,
  holding: number,
  waiting: number,
): void {
  const last = table.length - 1;
  for (let bought = first; bought < states; bought++) {
    const cost = fixed + holding * bought + waiting * table[whole + bought < last ? whole + bought : last];
    if (cost < costs[bought]) costs[bought] = cost;
  }
}

/** What to buy under one design at some prices, each interval taking its cheapest assignment. */
export class PricedDesign implements PurchaseProblem {
  readonly sourcing: Sourcing;
  readonly weight: number;
  readonly least: number[];
  readonly most: number;

  constructor(
    private readonly model: PartModel,
    readonly design: Design,
    private readonly prices: PartPrices,
  ) {
    this.sourcing = design.sourcing;
    this.weight = prices.spending;
    this.least = design.leastBought;
    this.most = design.mostUseful;
  }

  fill(interval: number, costs: Float64Array, first: number, states: number): void {
    const { model, design, prices } = this;
    const whole = design.wholeUnbought[interval] | 0;
    const waiting = waitingPrice(model, interval, prices);
    const stockFall = interval === design.stages.length - 1 ? prices.stockFall : 0;
    const holding = prices.spending * model.holding - stockFall;
    const owning = holding * design.unbought[interval];
    const opening = stockFall * model.part.openingStock;
    for (let bought = first; bought < states; bought++) costs[bought] = Infinity;
    for (const stage of design.stages[interval]) {
      const fixed = fixedPrice(design, stage, interval, prices) + owning + opening;
      lowerCosts(costs, first, states, stage.table, whole, fixed, holding, waiting);
    }
  }

  /** What one interval is charged under an assignment, for its flows and backorders. */
  chargeOf(stage: Stage, interval: number, bought: number): number {
    const { model, design, prices } = this;
    const backorders = lookUp(stage.table, design.wholeUnbought[interval] + bought);
    return fixedPrice(design, stage, interval, prices) + waitingPrice(model, interval, prices) * backorders;
  }

  planOf(bought: number[]): PartPlan {
    const assignments: number[] = [];
    for (let interval = 0; interval < bought.length; interval++) {
      const stages = this.design.stages[interval];
      let best = 0;
      for (let at = 0, least = Infinity; at < stages.length; at++) {
        const charge = this.chargeOf(stages[at], interval, bought[interval]);
        if (charge >= least) continue;
        least = charge;
        best = at;
      }
      assignments.push(best);
    }
    return { design: this.design, bought, assignments };
  }
}

/** The designs under which the suppliers may keep up, by the least that they can come to. */
export function byFloor(problems: PricedDesign[], buyer: Buyer): { problem: PricedDesign; floor: number }[] {
  return problems
    .map((problem) => ({ problem, floor: buyer.floor(problem) }))
    .filter(({ floor }) => floor < Infinity)
    .sort((a, b) => a.floor - b.floor);
}

export interface PricedPlan {
  plan: PartPlan;
  price: number;
  /** No plan for the part has a lower price, if all its designs were tried. */
  floor: number;
  /** The plan's design, and the one that came nearest to it. */
  leaders: Design[];
}

/** The part's cheapest plan at these prices. Undefined where its suppliers cannot keep up. */
export function cheapestPlan(
  model: PartModel,
  prices: PartPrices,
  buyer: Buyer,
  designs = model.designs,
): PricedPlan | undefined {
  const problems = designs.map((design) => new PricedDesign(model, design, prices));
  const candidates = problems.length === 1 ? [{ problem: problems[0], floor: 0 }] : byFloor(problems, buyer);
  let best: { problem: PricedDesign; path: PurchasePath } | undefined;
  for (const { problem, floor } of candidates) {
    if (best && floor >= best.path.cost) break;
    const path = buyer.cheapest(problem);
    if (path && (!best || path.cost < best.path.cost)) best = { problem, path };
  }
  if (!best) return undefined;
  const { problem, path } = best;
  return {
    plan: problem.planOf(path.bought),
    price: path.cost,
    floor: model.cutShort ? repairFloor(model, prices) : path.cost - tableError(model, prices),
    leaders: [problem.design, (candidates.find((other) => other.problem !== problem) ?? best).problem.design],
  };
}

/** Each branch's table may overstate its backorders by a negligible amount, and no part has more branches than sites. */
function tableError(model: PartModel, prices: PartPrices): number {
  let waiting = 0;
  for (let at = 0; at < prices.backorder.length; at++) waiting += waitingPrice(model, at, prices);
  return waiting * model.precision.negligible * model.demand.sites.length;
}

/** What holds for the routings that there was no time for: every failure costs a repair or a unit. */
function repairFloor({ part, demand }: PartModel, prices: PartPrices): number {
  const failures = sumOf(demand.units.flat(), (units) => units);
  const shares = [part.repairability, ...part.yields.values()];
  const least = (costs: number[]): number => (costs.length > 0 ? Math.min(...costs) : 0);
  const repairs = failures * Math.min(...shares) * least(part.capabilities.map(({ cost }) => cost));
  const short = Math.max(0, failures * (1 - Math.max(...shares)) - part.openingStock);
  return prices.spending * (repairs + short * least(part.offers.map(({ price }) => price)));
}

/** Says why a part has no plan at all. */
export function unplannable({ part, designs }: PartModel): InputError {
  if (designs.length === 0) {
    const centres = part.capabilities.map(({ centre }) => centre).join(', ');
    return new InputError(
      `Repaired units of part ${part.part} cannot get back: no lane leads from ${centres} to each base that needs it, or to that base's warehouses.`,
    );
  }
  const missing = (design: Design, at: number): number =>
    -design.wholeUnbought[at] - Math.min(design.sourcing.mostUnits, Number.MAX_SAFE_INTEGER) * (at + 1);
  const worst = (design: Design): number => Math.max(...design.stages.map((_, at) => missing(design, at)));
  const design = designs.reduce((best, other) => (worst(other) < worst(best) ? other : best));
  const last = design.stages.length - 1;
  const first = design.stages.findIndex((_, at) => at === last || missing(design, at) > 0);
  const need = `Part ${part.part} needs ${rounded(-design.wholeUnbought[first])} more units by the end of interval ${first + 1}`;
  if (part.offers.length === 0) return new InputError(`${need}, but no supplier offers it.`);
  const { sources, mostUnits } = design.sourcing;
  if (sources.length === 0) {
    return new InputError(
      `${need}, but none of its suppliers has both the capacity for one unit an interval and lanes to its central warehouses.`,
    );
  }
  if (mostUnits > 0 && missing(design, first) > 0) {
    return new InputError(`${need}, but its suppliers can deliver only ${rounded(mostUnits * (first + 1))} by then.`);
  }
  const limits = [
    ...(part.maxDefectRate === undefined ? [] : [`a mean defect rate of ${part.maxDefectRate}`]),
    ...(part.maxDeliveryDays === undefined ? [] : [`a mean delivery time of ${part.maxDeliveryDays} days`]),
  ];
  return new InputError(`${need}, but no mix of its suppliers delivers that many within ${limits.join(' and ')}.`);
}
