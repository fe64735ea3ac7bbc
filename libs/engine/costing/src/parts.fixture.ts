import {
  type Decision,
  type GivenSettings,
  type PartRecord,
  type PlanContext,
  resolveSettings,
  type SiteRecord,
  type StockRule,
} from '@sparewise/domain';

export const rule = (reorderPoint: number, orderQuantity: number): StockRule => ({
  stocked: true,
  reorderPoint,
  orderQuantity,
});
export const fromMain: StockRule = { stocked: false, suppliedFrom: 'MAIN' };
export const stock = (onHand: number, onOrder = 0, reserved = 0) => ({ onHand, onOrder, reserved });

/** From [day, quantity] pairs. */
export const dated = (...rows: number[][]) => ({
  days: rows.map(([day]) => day),
  quantities: rows.map(([, quantity]) => quantity),
});

export function site(
  more: Omit<Partial<SiteRecord>, 'terms'> & { terms?: Partial<SiteRecord['terms']> } = {},
): SiteRecord {
  return { site: 'MAIN', usage: dated(), ...more, terms: { unitCost: 100, leadTimeDays: 10, ...more.terms } };
}

export const partAt = (...sites: SiteRecord[]): PartRecord => ({ part: 'P', centralSite: 'MAIN', sites });

/** Four years of history, from day 0. */
export function contextWith(settings: GivenSettings = {}, more: Partial<PlanContext> = {}): PlanContext {
  return { settings: resolveSettings(settings), historyStart: 0, asOf: 1460, sites: [{ site: 'MAIN' }], ...more };
}

export const decisionsFor = ({ sites }: PartRecord, rules: StockRule[]): Decision[] =>
  sites.map((each, at) => ({
    site: each.site,
    rule: rules[at],
    class: 'A',
    expectedFillRate: 0.95,
    reason: 'Because.',
  }));
