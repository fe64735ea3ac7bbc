import type { DatedQuantities, Day, PartRecord, StockLevel, StockPath, StockRule } from '@sparewise/domain';
import { type HistoryWindow, netWithdrawals } from '@sparewise/engine-demand';
import { StockPoint } from './stock-point';
import { sitesServedBy, supplyingSites } from './supply';

/** The replay runs from `historyStart` to the end of `asOf`. */
export interface ReplayOptions extends HistoryWindow {
  /** The first day that counts. The days before it are a warm-up. Defaults to `historyStart`. */
  scoreFrom?: Day;
  /** Whether a return cancels the issue that it reverses, as it does by default, or is ignored. */
  netReturns?: boolean;
  /** Each site's stock at `historyStart`. A site without one starts full. */
  opening?: (StockLevel | undefined)[];
}

/** What happened at one site on the days that count. */
export interface SiteReplay {
  /** Withdrawals that arose here, wherever they were supplied from. */
  lines: number;
  /** Those that stock on hand covered whole. */
  filledLines: number;
  units: number;
  filledUnits: number;
  /** Units on hand here, averaged over time. */
  averageStock: number;
  orders: number;
  orderedUnits: number;
}

interface Withdrawal {
  day: Day;
  quantity: number;
  siteIndex: number;
}

/** Hears of each change in a site's stock. `short` marks a withdrawal that had to wait. */
type StockListener = (siteIndex: number, day: Day, net: number, short: boolean) => void;

/** Replays one rule for each of the part's sites on its ledger, day by day. The result follows the sites' order. */
export function replay(part: PartRecord, rules: StockRule[], options: ReplayOptions): SiteReplay[] {
  return replaySites(part, rules, options);
}

/** The stock that each of the part's sites would have held over the history, under one rule for each. */
export function stockPaths(part: PartRecord, rules: StockRule[], { historyStart, asOf }: HistoryWindow): StockPath[] {
  const traces = rules.map(() => ({ days: [] as Day[], onHand: [] as number[], shortDays: [] as Day[] }));
  const results = replaySites(part, rules, { historyStart, asOf }, (siteIndex, time, net, short) => {
    const { days, onHand, shortDays } = traces[siteIndex];
    const day = Math.min(Math.floor(time), asOf);
    if (days.at(-1) !== day) days.push(day);
    onHand[days.length - 1] = net;
    if (short && shortDays.at(-1) !== day) shortDays.push(day);
  });
  return part.sites.map(({ site }, at) => {
    const { lines, filledLines } = results[at];
    return { site, rule: rules[at], ...traces[at], lines, filledLines };
  });
}

function replaySites(part: PartRecord, rules: StockRule[], options: ReplayOptions, hear?: StockListener): SiteReplay[] {
  const { historyStart, asOf, scoreFrom = historyStart } = options;
  const end = asOf + 1;
  const sources = supplyingSites(part, rules);
  const results = rules.map(emptyReplay);
  part.sites.forEach(({ terms }, at) => {
    const point = new StockPoint(rules[at], terms, historyStart, options.opening?.[at]);
    const here = results[at];
    let clock = scoreFrom;
    const holdUntil = (day: Day): void => {
      if (day <= clock) return;
      here.averageStock += (Math.max(point.net, 0) * (day - clock)) / (end - scoreFrom);
      clock = day;
    };
    const advanceTo = (day: Day): void => {
      for (let arrival = point.nextArrival; arrival <= day && arrival < end; arrival = point.nextArrival) {
        holdUntil(arrival);
        point.receiveNext();
        hear?.(at, arrival, point.net, false);
      }
      holdUntil(day);
    };
    const replenish = (day: Day): void => {
      const quantity = point.replenish(day);
      if (quantity === 0 || day < scoreFrom) return;
      here.orders += 1;
      here.orderedUnits += quantity;
    };

    hear?.(at, historyStart, point.net, false);
    replenish(historyStart);
    for (const { day, quantity, siteIndex } of withdrawalsOf(part, sitesServedBy(at, sources), options)) {
      advanceTo(day);
      const supplied = point.withdraw(quantity);
      if (day >= scoreFrom) countLine(results[siteIndex], quantity, supplied);
      hear?.(at, day, point.net, supplied < quantity);
      replenish(day);
    }
    advanceTo(end);
    hear?.(at, asOf, point.net, false);
  });
  return results;
}

function emptyReplay(): SiteReplay {
  return { lines: 0, filledLines: 0, units: 0, filledUnits: 0, averageStock: 0, orders: 0, orderedUnits: 0 };
}

function countLine(result: SiteReplay, quantity: number, supplied: number): void {
  result.lines += 1;
  result.filledLines += Number(supplied === quantity);
  result.units += quantity;
  result.filledUnits += supplied;
}

function withdrawalsOf(part: PartRecord, siteIndexes: number[], options: ReplayOptions): Withdrawal[] {
  const withdrawals: Withdrawal[] = [];
  for (const siteIndex of siteIndexes) {
    const { usage } = part.sites[siteIndex];
    const { days, quantities } = netWithdrawals(options.netReturns === false ? issuesOnly(usage) : usage, options);
    days.forEach((day, at) => withdrawals.push({ day, quantity: quantities[at], siteIndex }));
  }
  return siteIndexes.length > 1 ? withdrawals.sort((a, b) => a.day - b.day) : withdrawals;
}

function issuesOnly({ days, quantities }: DatedQuantities): DatedQuantities {
  return { days, quantities: quantities.map((quantity) => Math.max(quantity, 0)) };
}
