import {
  compareText,
  DEFAULT_SITE,
  type GivenSettings,
  InputError,
  mergeSettings,
  periodIndex,
  periodStart,
  type PlanContext,
  resolveSettings,
  type Site,
  toDay,
  toIsoDate,
} from '@sparewise/domain';

export interface CatalogueOptions {
  seed: number;
  parts: number;
  /** Every part is planned at every site. The central site is MAIN. */
  sites: number;
  /** Months of history, ending on 2025-12-31. 48 unless given. */
  months?: number;
  /** Scales demand so that the ledger has about this many rows, of all types, for each part and site. */
  movementsPerPartSite?: number;
  /** Laid over the generated settings. */
  settings?: GivenSettings;
}

/** What all the parts of a generated catalogue share. */
export interface Layout {
  seed: number;
  parts: number;
  context: PlanContext;
  givenSettings: GivenSettings;
  /** Multiplies every part's rate of withdrawals. */
  activity: number;
}

const LAST_DAY = toDay('2025-12-31');

const FIRST_SITES: Site[] = [
  { site: DEFAULT_SITE, distanceKm: 0 },
  { site: 'NORTH', distanceKm: 140 },
  { site: 'EAST', distanceKm: 65 },
  { site: 'SOUTH', distanceKm: 210 },
  { site: 'WEST', distanceKm: 95 },
];

function siteAt(index: number): Site {
  return (
    FIRST_SITES[index] ?? { site: `SITE${String(index + 1).padStart(3, '0')}`, distanceKm: 30 + ((index * 73) % 400) }
  );
}

function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}`);
}

export function layOut({ seed, parts, sites, months = 48, settings = {} }: CatalogueOptions): Layout {
  checkWhole('seed', seed, -(2 ** 32), 2 ** 32);
  checkWhole('parts', parts, 0, 100_000_000);
  checkWhole('sites', sites, 1, 999);
  checkWhole('months', months, 1, 600);
  const historyStart = periodStart(periodIndex(LAST_DAY, 'month') + 1 - months, 'month');
  const generated: GivenSettings = {
    history_start: toIsoDate(historyStart),
    as_of: toIsoDate(LAST_DAY),
    currency: 'EUR',
    holding_rate: 0.2,
    order_cost: 25,
    service_level: 0.95,
    costing: { labour_rate: 45, seconds_per_change: 20 },
    five_group: { downtime_cost_per_day: 2000 },
  };
  const givenSettings = mergeSettings(generated, settings);
  const context = {
    settings: resolveSettings(givenSettings),
    historyStart,
    asOf: LAST_DAY,
    sites: Array.from({ length: sites }, (_, index) => siteAt(index)).sort((a, b) => compareText(a.site, b.site)),
  };
  return { seed, parts, context, givenSettings, activity: 1 };
}
