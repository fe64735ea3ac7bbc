import { InputError } from '@sparewise/domain';
import { pipelineBelow, type PipelineModel, poissonPipeline, type StockOutlook, stockOutlook } from './metric';
import { sumOf } from './network-index';

export interface SupportedSite {
  level: number;
  failuresPerDay: number;
  /** From the depot to this site. */
  shippingDays: number;
  /** The share of failures repaired at the site itself, and how long that takes. */
  localRepairShare?: number;
  localRepairDays?: number;
}

/** One repairable part at a depot and the sites that it supplies, all with (S-1, S) levels. */
export interface TwoEchelonSystem {
  depot: { level: number; turnaroundDays: number };
  sites: SupportedSite[];
  /** Default `vari-metric`. */
  model?: PipelineModel;
}

export interface SiteOutlook extends StockOutlook {
  /** The mean number of units on their way. */
  pipeline: number;
  waitDays: number;
}

function checkSystem({ depot, sites }: TwoEchelonSystem): void {
  for (const [name, value] of [depot, ...sites].flatMap((place) => Object.entries<number | undefined>({ ...place }))) {
    if (value === undefined) continue;
    if (!(value >= 0 && value < Infinity)) throw new InputError(`${name} must be a number of at least 0, not ${value}`);
    if (name === 'level' && !Number.isInteger(value)) throw new InputError(`a level must be whole, not ${value}`);
    if (name === 'localRepairShare' && value > 1)
      throw new InputError(`localRepairShare must be at most 1, not ${value}`);
  }
}

/**
 * On-hand stock, backorders and waiting time at a depot and its sites, by METRIC (Sherbrooke 1968) or VARI-METRIC.
 * Failures are Poisson and repair never queues. `backorders` is the sum over the sites.
 *
 * @example
 * metricOutlook({ depot: { level: 2, turnaroundDays: 30 }, sites: [{ level: 1, failuresPerDay: 0.05, shippingDays: 4 }] });
 */
export function metricOutlook(system: TwoEchelonSystem): {
  backorders: number;
  depot: SiteOutlook;
  sites: SiteOutlook[];
} {
  checkSystem(system);
  const drawOf = ({ failuresPerDay, localRepairShare = 0 }: SupportedSite): number =>
    failuresPerDay * (1 - localRepairShare);
  const outlookOf = (level: number, pipeline: Parameters<typeof stockOutlook>[1], demand: number): SiteOutlook => {
    const outlook = stockOutlook(level, pipeline);
    return { ...outlook, pipeline: pipeline.mean, waitDays: demand > 0 ? outlook.backorders / demand : 0 };
  };
  const drawn = sumOf(system.sites, drawOf);
  const depot = outlookOf(system.depot.level, poissonPipeline(drawn * system.depot.turnaroundDays), drawn);
  const sites = system.sites.map((site) => {
    const ownUnits =
      drawOf(site) * site.shippingDays + (site.failuresPerDay - drawOf(site)) * (site.localRepairDays ?? 0);
    const pipeline = pipelineBelow(
      depot,
      { share: drawOf(site) / (drawn || 1), ownUnits },
      system.model ?? 'vari-metric',
    );
    return outlookOf(site.level, pipeline, site.failuresPerDay);
  });
  return { backorders: sumOf(sites, ({ backorders }) => backorders), depot, sites };
}
