// The product's replay against the public data's own scoring script, on the same rules and the same held-out demand.
import { BUY_ON_DEMAND, DAYS_PER_YEAR, type PartRecord, type StockRule, toDay } from '@sparewise/domain';
import { replay } from '@sparewise/engine-costing';
import { seededRandom, sum } from '@sparewise/engine-statistics';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Figure, publicData } from './benchmark';
import { judgeRules, NO_PUBLIC_SETS } from './judged-plan';
import { readCatalogue } from './plain-catalogue';

/** Today's rules where there are any, and otherwise seeded ones of every layout. */
function anyRules(parts: PartRecord[]): StockRule[][] {
  const random = seededRandom(7);
  const anyRule = (site: string, centralSite: string): StockRule => {
    if (random() < 0.1) return BUY_ON_DEMAND;
    if (site !== centralSite && random() < 0.5) return { stocked: false, suppliedFrom: centralSite };
    const suppliedFrom = site !== centralSite && random() < 0.5 ? centralSite : undefined;
    const [reorderPoint, orderQuantity] = [Math.floor(random() * 30) - 1, 1 + Math.floor(random() * 12)];
    return { stocked: true, reorderPoint, orderQuantity, suppliedFrom };
  };
  return parts.map(({ sites, centralSite }) => sites.map(({ site, today }) => today ?? anyRule(site, centralSite)));
}

function compare(name: string, set: string, scratch: string): Figure[] {
  const { parts, context } = readCatalogue(join(set, 'input'), join(set, 'future.csv'));
  const lastDay = toDay(readFileSync(join(set, 'future-ends.txt'), 'utf8').trim());
  const rules = anyRules(parts);
  const options = { ...context, scoreFrom: context.asOf + 1, asOf: lastDay, netReturns: false };
  const results = parts.flatMap((part, index) =>
    replay(part, rules[index], options).map((result, at) => ({
      ...result,
      value: result.averageStock * part.sites[at].terms.unitCost,
    })),
  );
  const total = (field: keyof (typeof results)[number]): number => sum(results.map((result) => result[field]));
  const share = (part: number, all: number): number => Number((part / all).toFixed(4));
  const yearly = (count: number): number => Math.round((count * DAYS_PER_YEAR) / (lastDay - context.asOf));
  const own = {
    line_fill: share(total('filledLines'), total('lines')),
    unit_fill: share(total('filledUnits'), total('units')),
    wait_days: share(total('waitedDays'), total('lines')),
    transfers_per_year: yearly(total('transfers')),
    stock_value: Math.round(total('value')),
    orders_per_year: yearly(total('orders')),
  };
  const placed = parts.flatMap(({ part, sites }, index) =>
    sites.map(({ site }, at) => ({ part, site, rule: rules[index][at] })),
  );
  const outside: Record<string, number> = judgeRules(set, placed, join(scratch, 'policies.csv'));
  return Object.entries(own).map(([key, value]) => ({
    what: `${name}: ${key}`,
    measured: String(value),
    target: String(outside[key]),
    met: value === outside[key],
  }));
}

export const run: Benchmark = (scratch) =>
  Promise.resolve(
    ['oil', 'raf-5-sites'].flatMap((name) => {
      const set = publicData(name);
      return set ? compare(name, set, scratch) : NO_PUBLIC_SETS;
    }),
  );
