import { drawnOutlook } from '../component-wait';
import { type Lenders, lendAmong } from '../lateral';
import { type Pipeline, pipelineBelow, type PipelineModel, type StockOutlook, stockOutlook } from '../metric';
import { sumOf } from '../network-index';

/** A local warehouse's place in its branch. */
export interface Twig {
  local: string;
  /** Of the central's demand. */
  share: number;
  demandPerDay: number;
  /** The units on their way to it whatever the central holds, and how far their deviation exceeds a Poisson one. */
  ownUnits: number;
  ownSpread: number;
  lenders?: Lenders;
}

/** One part's pipelines at a central warehouse and at the local ones that draw on it. */
export interface Branch {
  central: string;
  centralUnits: number;
  centralSpread: number;
  /** The units that are drawn together. Above 1 only for a component, whose branch has no local warehouses. */
  drawSize: number;
  /** The share of the central's demand that comes straight from bases or repairs, with no stock between. */
  directShare: number;
  locals: Twig[];
}

/** The fewest backorders by total stock. Beyond its end the last value holds. */
export type BackorderTable = Float64Array;

export function lookUp(table: BackorderTable, stock: number): number {
  return table[Math.min(stock, table.length - 1)];
}

/** Levels by warehouse. */
export type Levels = Map<string, number>;

export function centralPipeline({ centralUnits, centralSpread }: Branch, model: PipelineModel): Pipeline {
  return { mean: centralUnits, variance: centralUnits + (model === 'metric' ? 0 : centralSpread * centralSpread) };
}

export function localPipeline(
  central: Pick<StockOutlook, 'backorders' | 'backorderVariance'>,
  twig: Twig,
  model: PipelineModel,
): Pipeline {
  const pipeline = pipelineBelow(central, twig, model);
  if (model !== 'metric') pipeline.variance += twig.ownSpread * twig.ownSpread;
  return pipeline;
}

export function centralOutlook(branch: Branch, levels: Levels, model: PipelineModel): StockOutlook {
  return drawnOutlook(levels.get(branch.central) ?? 0, centralPipeline(branch, model), branch.drawSize);
}

/** The backorders that reach bases or repairs under the given levels. */
export function backordersUnder(branches: Branch[], levels: Levels, model: PipelineModel): number {
  return sumOf(branches, (branch) => {
    const central = centralOutlook(branch, levels, model);
    const locals = branch.locals.map((twig) => {
      const level = levels.get(twig.local) ?? 0;
      const pipeline = localPipeline(central, twig, model);
      const { backorders, fillRate } = stockOutlook(level, pipeline);
      const shortPerDay = twig.demandPerDay * (1 - fillRate);
      return {
        level,
        mean: pipeline.mean,
        variance: pipeline.variance,
        backorders,
        shortPerDay,
        lenders: twig.lenders,
      };
    });
    const lent = lendAmong(locals, (level, pipeline) => stockOutlook(level, pipeline).backorders);
    return branch.directShare * central.backorders + sumOf(lent, ({ backorders }) => backorders);
  });
}
