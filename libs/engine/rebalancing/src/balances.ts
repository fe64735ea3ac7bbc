import {
  type Day,
  type Decision,
  type ForecastPart,
  inventoryPosition,
  QUANTITY_TOLERANCE,
  roundQuantity,
  type SiteRecord,
  type StockLevel,
  type StockRule,
} from '@sparewise/domain';

/** What one site can give or should get under its new rule, in units. At most one of the two is above zero. */
export interface Balance {
  site: string;
  rule: StockRule;
  spare: number;
  shortfall: number;
}

/** By site. */
export type Stocks = (StockLevel | undefined)[];

/** Whether the part is counted in litres, metres or the like, going by the quantities that were booked. */
function isFractional({ sites }: ForecastPart, stocks: Stocks, asOf: Day): boolean {
  return sites.some(
    ({ usage, terms }, site) =>
      !Number.isInteger(stocks[site]?.onHand ?? 0) ||
      !Number.isInteger(terms.packSize ?? 1) ||
      usage.quantities.some((quantity, at) => usage.days[at] <= asOf && !Number.isInteger(quantity)),
  );
}

function plannedBetween({ planned }: SiteRecord, after: Day, until: Day): number {
  if (!planned) return 0;
  return planned.days.reduce(
    (total, day, at) => (day > after && day <= until ? total + planned.quantities[at] : total),
    0,
  );
}

/** The top of the rule's range. A site that buys on demand will use up a year's demand itself. */
function ownNeed(rule: StockRule, unitsPerYear: number): number {
  if (rule.stocked) return rule.reorderPoint + rule.orderQuantity;
  return rule.suppliedFrom === undefined ? unitsPerYear : 0;
}

function balanceOf(
  record: SiteRecord,
  stock: StockLevel | undefined,
  rule: StockRule,
  unitsPerYear: number,
  asOf: Day,
): Balance {
  const { site, terms } = record;
  if (!stock) return { site, rule, spare: 0, shortfall: 0 };
  const position = inventoryPosition(stock) - plannedBetween(record, asOf, asOf + terms.leadTimeDays);
  if (rule.stocked ? position <= rule.reorderPoint + QUANTITY_TOLERANCE : position < 0) {
    return { site, rule, spare: 0, shortfall: roundQuantity(ownNeed(rule, 0) - position) };
  }
  // What is on order cannot be sent, and does not count toward the sender's need either: it may come late.
  const free = stock.onHand - stock.reserved - plannedBetween(record, asOf, Infinity);
  return { site, rule, spare: roundQuantity(Math.max(0, free - ownNeed(rule, unitsPerYear))), shortfall: 0 };
}

/** A site is short when its rule would order now, by what fills it to the top. One of unknown stock is neither. */
export function balancesOf(
  part: ForecastPart,
  decisions: Pick<Decision, 'rule'>[],
  stocks: Stocks,
  asOf: Day,
): Balance[] {
  const balances = part.sites.map((record, at) =>
    balanceOf(record, stocks[at], decisions[at].rule, part.forecast.profiles[at].unitsPerYear, asOf),
  );
  const whole = balances.every(({ spare, shortfall }) => Number.isInteger(spare) && Number.isInteger(shortfall));
  if (whole || isFractional(part, stocks, asOf)) return balances;
  for (const balance of balances) {
    balance.spare = Math.floor(balance.spare);
    balance.shortfall = Math.ceil(balance.shortfall);
  }
  return balances;
}
