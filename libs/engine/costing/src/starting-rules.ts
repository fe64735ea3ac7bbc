import {
  BUY_ON_DEMAND,
  type DatedQuantities,
  inventoryPosition,
  type PartRecord,
  roundQuantity,
  type SiteRecord,
  type StockRule,
} from '@sparewise/domain';
import { type HistoryWindow, netWithdrawals, poolWithdrawals } from '@sparewise/engine-demand';
import { mean, sum } from '@sparewise/engine-statistics';

export interface StartingRule {
  rule: StockRule;
  from: 'policies' | 'orders' | 'none';
}

const NO_STARTING_RULE: StartingRule = { rule: BUY_ON_DEMAND, from: 'none' };

/**
 * How each of a part's sites is run today: by its policy, or else as its past orders imply. A site with neither draws
 * on a central site that has only orders, since those orders met its demand too. Otherwise it buys on demand.
 */
export function startingRules({ sites, centralSite }: PartRecord, window: HistoryWindow): StartingRule[] {
  const orders = sites.map((site) => (site.today || !site.orders ? undefined : netWithdrawals(site.orders, window)));
  const hasOrders = (at: number): boolean => (orders[at]?.days.length ?? 0) > 0;
  const central = sites.findIndex(({ site }) => site === centralSite);
  return sites.map((site, at): StartingRule => {
    if (site.today) return { rule: site.today, from: 'policies' };
    const own = orders[at];
    if (own && hasOrders(at)) {
      const dependants = at === central ? sites.filter((other, index) => !other.today && !hasOrders(index)) : [];
      return { rule: impliedRule(own, [site, ...dependants], window), from: 'orders' };
    }
    return hasOrders(central)
      ? { rule: { stocked: false, suppliedFrom: centralSite }, from: 'orders' }
      : NO_STARTING_RULE;
  });
}

/**
 * The (r, Q) rule with the same mean lot and the same mean inventory position as the history. The position is worked
 * back from today's stock. Without that, the opening stock is the least from which every issue could have been made.
 * The first of the `served` sites placed the orders.
 */
function impliedRule(orders: DatedQuantities, served: SiteRecord[], window: HistoryWindow): StockRule {
  const usage = poolWithdrawals(served.map((site) => netWithdrawals(site.usage, window)));
  const [{ stock, terms }] = served;
  const positionNow = sum(served.map((site) => (site.stock ? inventoryPosition(site.stock) : 0)));
  const opening = stock
    ? Math.max(positionNow - sum(orders.quantities) + sum(usage.quantities), leastOpening(orders, usage, 0))
    : leastOpening(orders, usage, terms.leadTimeDays);
  const meanPosition = opening + meanCumulative(orders, window) - meanCumulative(usage, window);
  const whole = [...orders.quantities, ...usage.quantities].every(Number.isInteger);
  const round = whole ? Math.round : roundQuantity;
  const orderQuantity = round(mean(orders.quantities));
  // The position is spread evenly over r + 1 .. r + Q for whole units, and over (r, r + Q] otherwise.
  const reorderPoint = round(meanPosition - (orderQuantity + Number(whole)) / 2) + 0;
  return reorderPoint + orderQuantity > 0 ? { stocked: true, reorderPoint, orderQuantity } : BUY_ON_DEMAND;
}

function leastOpening(orders: DatedQuantities, usage: DatedQuantities, leadTimeDays: number): number {
  let [balance, lowest, arrived] = [0, 0, 0];
  usage.days.forEach((day, at) => {
    while (arrived < orders.days.length && orders.days[arrived] + leadTimeDays <= day)
      balance += orders.quantities[arrived++];
    balance -= usage.quantities[at];
    lowest = Math.min(lowest, balance);
  });
  return -lowest;
}

/** The running total of the quantities, averaged over the days of the window. */
function meanCumulative({ days, quantities }: DatedQuantities, { historyStart, asOf }: HistoryWindow): number {
  return sum(quantities.map((quantity, at) => quantity * (asOf + 1 - days[at]))) / (asOf + 1 - historyStart);
}
