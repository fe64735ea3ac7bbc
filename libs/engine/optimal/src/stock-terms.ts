import { type PartTerms, QUANTITY_TOLERANCE, type ReorderRule, roundQuantity, type Settings } from '@sparewise/domain';
import type { StockPoint } from '@sparewise/engine-demand-model';

/** What one stock costs to run, and what its rule must satisfy. */
export interface StockTerms {
  unitCost: number;
  holdingPerUnitYear: number;
  orderCost: number;
  backorderCost: number;
  /** Lots are multiples of `pack`, from `smallestLot` up. */
  pack: number;
  smallestLot: number;
  largestLot: number;
  /** True where the supplier sets a minimum or a pack size. */
  lotsImposed: boolean;
  /** It serves a site where the part is vital, so it may not go unstocked. */
  vital: boolean;
  /** The highest of the served sites' own targets and vital floors, or 0. */
  leastFill: number;
  ownTarget: boolean;
}

/** `served` are the terms of each site that draws on the stock, its own among them. */
export function stockTerms(own: PartTerms, served: PartTerms[], point: StockPoint, settings: Settings): StockTerms {
  const vitalFill = settings.optimal.vital_fill;
  const pack = own.packSize || point.step;
  const smallestLot = roundQuantity(Math.max(1, Math.ceil((own.minOrder ?? 0) / pack - QUANTITY_TOLERANCE)) * pack);
  return {
    unitCost: own.unitCost,
    holdingPerUnitYear: Math.max(own.unitCost * settings.holding_rate, LEAST_HOLDING),
    orderCost: own.orderCost ?? settings.order_cost,
    backorderCost: Math.max(...served.map(({ backorderCost }) => backorderCost ?? settings.backorder_cost)),
    pack,
    smallestLot,
    largestLot: Math.max(smallestLot, settings.optimal.max_lot_years * point.unitsPerYear),
    lotsImposed: Boolean(own.packSize || own.minOrder),
    vital: served.some(({ criticality }) => criticality === 'vital'),
    leastFill: Math.max(
      ...served.map(({ serviceLevel, criticality }) => serviceLevel ?? (criticality === 'vital' ? vitalFill : 0)),
    ),
    ownTarget: served.some(({ serviceLevel }) => serviceLevel !== undefined),
  };
}

/** Even a part with no price costs something to hold, or no stock of it would be too much. */
const LEAST_HOLDING = 1e-4;

const ROUND_LOTS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/**
 * The lots worth trying: the smallest, and round numbers of packs about the economic lot (Harris 1913). Uncertain
 * demand favours lots above it, and lumpy demand the smallest, since a lot below a withdrawal saves no orders.
 */
export function lotsToTry(point: StockPoint, terms: StockTerms): number[] {
  const { pack, smallestLot, largestLot } = terms;
  const economic = Math.sqrt((2 * point.unitsPerYear * terms.orderCost) / terms.holdingPerUnitYear);
  const spread = point.spreadOfDemand;
  const highest = Math.min(largestLot, 1.3 * economic + 1.6 * Math.cbrt(economic * economic * spread) + pack / 2);
  const lowest = Math.min(0.6 * economic, 0.7 * highest);
  const lots = [smallestLot];
  for (let scale = 10 ** Math.max(0, Math.floor(Math.log10(lowest / pack))); scale * pack <= highest; scale *= 10) {
    for (const round of ROUND_LOTS) {
      const lot = roundQuantity(Math.round(round * scale) * pack);
      if (lot >= lowest && lot <= highest && lot > lots[lots.length - 1]) lots.push(lot);
    }
  }
  return lots;
}

/** Whether a rule that is in force orders what the supplier will send. */
export function suitsSupplier({ orderQuantity }: ReorderRule, own: PartTerms): boolean {
  const packs = own.packSize ? orderQuantity / own.packSize : 0;
  return orderQuantity >= (own.minOrder ?? 0) - QUANTITY_TOLERANCE && Math.abs(packs - Math.round(packs)) < 1e-6;
}
