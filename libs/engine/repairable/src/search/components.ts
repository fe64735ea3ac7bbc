import type { PlannedRepair } from '@sparewise/domain';
import { poissonQuantile, sum } from '@sparewise/engine-statistics';
import { drawSize } from '../component-wait';
import { poissonPipeline, stockOutlook } from '../metric';
import { groupBy, type IndexedPart, sumOf } from '../network-index';
import { LEAST_CHANCE } from '../tolerances';
import { designer, emptyModel, type PartModel } from './designs';
import type { PartDemand, Scope } from './scope';
import { replacementTimes, Sourcing, sourcesOf } from './sourcing';

/**
 * A component (SRU) while the repairs that use it are still being assigned. The search charges each unit a cost that
 * can only understate the truth, which keeps its bound valid; the component's own plan is made afterwards.
 */
export interface ComponentEstimate {
  part: IndexedPart;
  /** The most units that repairs could use, by interval. */
  mostUsed: number[];
  /** For a unit used, by interval, without its transport to the centre. */
  unitCosts: number[];
  /** What the opening stock adds to those, or saves. */
  openingCost: number;
  /** The most that can be bought in an interval, where that could be too few. */
  mostBought?: number;
}

/** The least of overage x (level - pipeline) + waiting x backorders, for a Poisson pipeline. */
function newsvendorCost(pipeline: number, overage: number, waiting: number): number {
  if (overage <= 0 || overage >= waiting) return 0;
  const level = poissonQuantile(1 - Math.max(LEAST_CHANCE, overage / waiting), pipeline);
  return overage * (level - pipeline) + waiting * stockOutlook(level, poissonPipeline(pipeline)).backorders;
}

/** Each step is then 4% below the last, which is all that the bound loses. */
const STEPS_A_HALVING = 16;

/**
 * A lower bound on that cost for each unit of any pipeline up to `longest`. The cost rises with the pipeline, and
 * doubling a pipeline never more than doubles it, so the upper half of the range decides.
 */
function leastCostPerPipelineUnit(longest: number, overage: number, waiting: number): number {
  if (longest === 0) return 0;
  const steps = Array.from({ length: STEPS_A_HALVING }, (_, step) => longest * 2 ** (-step / STEPS_A_HALVING));
  return Math.min(...steps.map((top) => newsvendorCost(top * 2 ** (-1 / STEPS_A_HALVING), overage, waiting) / top));
}

function mostPurchasable(scope: Scope, part: IndexedPart, wanted: number): number | undefined {
  const sources = sourcesOf(scope.index, part, new Map(), scope.horizon);
  const sourcing = new Sourcing(scope.highs, sources, Math.max(...replacementTimes(part, sources)), part.maxDefectRate);
  let units = Math.min(sourcing.mostUnits, Math.ceil(wanted) + sourcing.spareUnits);
  while (!sourcing.order(units)) units--;
  return units < wanted ? units : undefined;
}

export function estimateComponent(scope: Scope, part: IndexedPart, mostUsed: number[]): ComponentEstimate {
  const { days, holdingShare, intervals } = scope.horizon;
  const holding = part.unitCost * holdingShare;
  const waiting = holding + part.shortageCostPerDay * days;
  const sources = sourcesOf(scope.index, part, new Map(), scope.horizon);
  const lead = Math.min(...replacementTimes(part, sources)) / days;
  const mostBought = mostPurchasable(scope, part, Math.max(0, sum(mostUsed) - part.openingStock));
  if (part.openingStock >= sum(mostUsed)) {
    const slowest = Math.max(...part.offers.map(({ deliveryDays }) => deliveryDays), 0) + slowestDelivery(scope, part);
    let left = part.openingStock;
    const idle = sumOf(mostUsed, (used) => Math.max(0, (left -= used) - (used * slowest) / days));
    return { part, mostUsed, unitCosts: mostUsed.map(() => 0), openingCost: holding * idle, mostBought };
  }
  const price = sources[0]?.landedCost ?? 0;
  const unitCosts = mostUsed.map((used, interval) => {
    // The last interval's levels are never used up, so they cost their price too.
    const overage = Math.min(waiting, holding + (interval === intervals - 1 ? price : 0));
    return price + lead * (overage - holding + leastCostPerPipelineUnit(used * lead, overage, waiting));
  });
  return { part, mostUsed, unitCosts, openingCost: -price * part.openingStock, mostBought };
}

function slowestDelivery({ index }: Scope, { offers }: IndexedPart): number {
  return Math.max(0, ...offers.flatMap(({ supplier }) => index.lanesFrom(supplier).map(({ days }) => days)));
}

/** The components that these repairs use. Contract centres find their own. */
export function componentDemands({ index, horizon }: Scope, repairs: PlannedRepair[]): Map<string, PartDemand> {
  const draws = repairs
    .filter(({ centre }) => index.node(centre).kind === 'in-house')
    .flatMap((repair) => index.part(repair.part).components.map((usage) => ({ repair, ...usage })))
    .filter(({ quantity }) => quantity > 0);
  const demands = new Map<string, PartDemand>();
  for (const [component, rows] of groupBy(draws, (draw) => draw.component)) {
    const sites = [...new Set(rows.map(({ repair }) => repair.centre))];
    const units = Array.from({ length: horizon.intervals }, () => sites.map(() => 0));
    for (const { repair, quantity } of rows) {
      units[repair.interval - 1][sites.indexOf(repair.centre)] += repair.units * quantity;
    }
    const drawSizes = units.map((_, at) =>
      drawSize(
        rows
          .filter(({ repair }) => repair.interval === at + 1)
          .map(({ repair, quantity }) => ({ quantity, repairs: repair.units })),
      ),
    );
    demands.set(component, { sites, units, drawSizes });
  }
  return demands;
}

/** A component's backorders that are too few to hold up a repair measurably. */
const NEGLIGIBLE = 1e-4;

/** A component is stocked at each centre's central warehouse. Its days on the road count in the repair's own. */
export function componentModel(scope: Scope, part: IndexedPart, demand: PartDemand): PartModel {
  const model = emptyModel(scope, part, demand, NEGLIGIBLE);
  const lanes = demand.sites.flatMap((centre) => scope.index.componentLane(centre) ?? []);
  designer(
    scope,
    model,
  )(
    lanes.map((lane) => ({
      delivery: { ...lane, days: 0 },
      resupply: undefined,
      central: lane.from,
      removal: undefined,
    })),
  );
  return model;
}
