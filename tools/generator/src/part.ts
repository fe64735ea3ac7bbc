import {
  type DatedQuantities,
  DAYS_PER_YEAR,
  DEFAULT_SITE,
  type PartRecord,
  type PartTerms,
  type PlanContext,
  type SiteRecord,
  type StockRule,
} from '@sparewise/domain';
import { drawGamma, hashToUnit, type Random, seededRandom } from '@sparewise/engine-statistics';
import { drawSize, drawWithdrawals } from './demand';
import { designPart, type PartDesign } from './design';
import { drawSkewed } from './draws';
import type { Layout } from './layout';
import { type Booking, bookUsage, byDay, outflow, runStore } from './ledger';
import { LOOK_BACK_DAYS, ruleOfThumb, seenOn } from './rule-of-thumb';

export interface GeneratedPart {
  record: PartRecord;
  /** The terms that hold at every site. */
  terms: PartTerms;
  /** Each site's rows of the ledger, in the order of the record's sites. */
  ledgers: Booking[][];
}

interface Store {
  site: string;
  terms: PartTerms;
  demand: DatedQuantities;
  usage: Booking[];
  rule?: StockRule;
}

const SHARE_UNUSED_AT_BRANCH = 0.2;
const SHARE_WITH_OVERHAUL = 0.015;
/** Today's rules were last looked at between these many days ago. */
const RULE_AGE_DAYS = { least: 180, most: 900 };

/** The maker's figure for parts that fail at random. It is off by a third or so, as such figures are. */
function drawMttfDays(random: Random, { use, withdrawalsPerYear }: PartDesign, machines: number): number | undefined {
  if (use !== 'insurance' && (use !== 'intermittent' || random() < 0.6)) return undefined;
  return 10 * Math.ceil(drawSkewed(random, (DAYS_PER_YEAR * machines) / withdrawalsPerYear, 0.3) / 10);
}

function openStores(random: Random, design: PartDesign, context: PlanContext): Store[] {
  const machines = Math.ceil(drawSkewed(random, design.use === 'insurance' ? 2 : 6, 0.6));
  const mttfDays = drawMttfDays(random, design, machines);
  if (mttfDays) design.terms.mttfDays = mttfDays;
  const firstDay = Math.min(context.historyStart, context.asOf - RULE_AGE_DAYS.most - LOOK_BACK_DAYS);
  return context.sites.map(({ site }) => {
    const central = site === DEFAULT_SITE;
    const unused = !central && random() < SHARE_UNUSED_AT_BRANCH;
    const installedBase = unused ? 0 : Math.ceil((machines * (central ? 2 : 0.8) * drawGamma(random, 3)) / 3);
    const rate = (design.withdrawalsPerYear * installedBase) / machines;
    const demand = drawWithdrawals(random, design, rate, [firstDay, context.asOf]);
    const terms = mttfDays ? { ...design.terms, installedBase } : { ...design.terms };
    return { site, terms, demand, usage: bookUsage(random, demand, context) };
  });
}

/** A branch stocks what it has used twice. The centre covers the rest, and keeps one of every vital part. */
function setRules(random: Random, stores: Store[], centre: Store, design: PartDesign, { asOf }: PlanContext): void {
  const age = RULE_AGE_DAYS.least + random() * (RULE_AGE_DAYS.most - RULE_AGE_DAYS.least);
  const reviewDay = Math.min(asOf, Math.max(asOf - age, design.introducedDay + RULE_AGE_DAYS.least));
  let seenAtCentre = seenOn(reviewDay, centre.demand);
  const branches = stores.filter((store) => store !== centre);
  for (const branch of branches) {
    const seen = seenOn(reviewDay, branch.demand);
    if (seen.length >= 2) branch.rule = ruleOfThumb(seen, branch.terms);
    else seenAtCentre = seenAtCentre.concat(seen);
  }
  if (seenAtCentre.length === 0 && design.terms.criticality !== 'vital') return;
  centre.rule = ruleOfThumb(seenAtCentre, centre.terms);
  for (const branch of branches) branch.rule ??= { stocked: false, suppliedFrom: centre.site };
}

function isSupplied({ rule }: Store): boolean {
  return rule?.stocked === false;
}

function dated(bookings: Booking[], dayOf = (booking: Booking): number => booking.day): DatedQuantities {
  return { days: bookings.map(dayOf), quantities: bookings.map(outflow) };
}

function closeStore(
  random: Random,
  store: Store,
  served: Booking[],
  { design, asOf }: { design: PartDesign; asOf: number },
): { record: SiteRecord; ledger: Booking[] } {
  const { site, terms, rule, usage } = store;
  const { purchases, stock } = runStore(random, served, { rule: rule?.stocked ? rule : undefined, terms, asOf });
  const record: SiteRecord = { site, terms, usage: dated(usage), stock };
  if (rule) record.today = rule;
  const orders = purchases.filter(({ type }) => type === 'order');
  if (orders.length > 0) record.orders = dated(orders);
  const transfers = isSupplied(store)
    ? usage.filter(({ type }) => type === 'issue').map((issue): Booking => ({ ...issue, type: 'transfer' }))
    : [];
  const ledger = [...transfers, ...usage, ...purchases];
  if (usage.length > 0 && random() < SHARE_WITH_OVERHAUL) {
    const [quantity, dueDay] = [2 * drawSize(random, design), asOf + 14 + Math.floor(random() * 150)];
    record.planned = { days: [dueDay], quantities: [quantity] };
    ledger.push({ day: asOf, type: 'planned', quantity, dueDay });
  }
  return { record, ledger: ledger.sort(byDay) };
}

/** Each part has a random stream of its own, so it can be made without the others. */
export function generatePart(index: number, { seed, parts, context, activity }: Layout): GeneratedPart {
  const random = seededRandom(hashToUnit(`${seed}/${index}`) * 2 ** 32);
  const design = designPart(random, context, activity);
  const stores = openStores(random, design, context);
  const centre = stores[context.sites.findIndex(({ site }) => site === DEFAULT_SITE)];
  setRules(random, stores, centre, design, context);
  const servedByCentre = [centre, ...stores.filter(isSupplied)].flatMap(({ usage }) => usage).sort(byDay);
  const closed = stores.map((store) => {
    const servedHere = isSupplied(store) ? [] : store.usage;
    return closeStore(random, store, store === centre ? servedByCentre : servedHere, { design, asOf: context.asOf });
  });
  const record = {
    part: `P${String(index + 1).padStart(Math.max(4, String(parts).length), '0')}`,
    description: design.description,
    family: design.family,
    centralSite: DEFAULT_SITE,
    sites: closed.map((store) => store.record),
  };
  return { record, terms: design.terms, ledgers: closed.map(({ ledger }) => ledger) };
}
