import { sum } from '@sparewise/engine-statistics';
import type { Sheet } from '../audit/sheets';
import type { Horizon } from '../horizon';
import { LevelWalk } from '../level-walk';
import { addTo, groupBy, type NetworkIndex, sumOf } from '../network-index';
import { openingAway } from '../start-up';
import { NOISE, ROUNDING } from '../tolerances';
import { countIn, type Steady, totalIn } from './streams';

/** Units that leave the network for good: scrapped, or used in repairs. Each is reordered `lagDays` after it is drawn. */
export interface Loss extends Steady {
  central: string;
  lagDays: number;
}

/** A stock less a Poisson number of units with this mean. */
export interface NetStock {
  stock: number;
  pipeline: number;
}

/** From `day` on, orders keep the part's position at `target` or above. It then stands at `stock` less `pipeline`. */
interface Anchor extends NetStock {
  day: number;
  target: number;
}

/**
 * The units of one part that have arrived and are not used up, day by day. What is there on a day is the position one
 * delivery time earlier, less the losses since (the time-dependent form of Palm's theorem, as in Dyna-METRIC).
 */
export class Holdings {
  /** The mean delivery time of the plan's purchases. Infinity where no supplier offers the part. */
  readonly deliveryDays: number;
  private readonly deliveries: { days: number; share: number }[];
  /** By interval: each central warehouse's level with those of its local ones. */
  private readonly branchLevels: Map<string, number>[];
  private readonly totals: number[];
  private readonly opening: number;
  private readonly anchors: Anchor[] = [];
  private readonly reorders: Steady[];
  private readonly byCentral: Map<string, Loss[]>;
  private readonly lossShares = new Map<string, number>();
  private readonly walk = new LevelWalk();

  constructor(
    private readonly index: NetworkIndex,
    private readonly sheets: Sheet[],
    losses: Loss[],
    private readonly horizon: Horizon,
  ) {
    this.deliveries = deliveriesOf(index, sheets);
    this.deliveryDays = sumOf(this.deliveries, ({ days, share }) => days * share);
    this.branchLevels = sheets.map(({ levels }) => {
      const totals = new Map<string, number>();
      for (const { node, level, suppliedFrom = node } of levels) addTo(totals, suppliedFrom, level);
      return totals;
    });
    this.totals = this.branchLevels.map((levels) => sum([...levels.values()]));
    this.opening = index.startsFromStock ? sheets[0].part.openingStock : this.totals[0];
    this.reorders = losses.map(({ perDay, since, until, lagDays }) => ({
      perDay,
      since: since + lagDays,
      until: until + lagDays,
    }));
    this.byCentral = groupBy(losses, ({ central }) => central);
    const end = horizon.days * horizon.intervals;
    for (const [central, own] of this.byCentral)
      this.lossShares.set(central, totalIn(own, 0, end) / (totalIn(losses, 0, end) || 1));
    this.setAnchors();
  }

  intervalAt(day: number): number {
    return Math.max(0, Math.min(this.sheets.length - 1, Math.floor(day / this.horizon.days)));
  }

  /** What a central warehouse and its local ones have between them. The part's units are one pool, shared out by need. */
  at(central: string, day: number): NetStock {
    const interval = this.intervalAt(day);
    const level = this.branchLevels[interval].get(central) ?? 0;
    const total = this.totals[interval];
    const levelShare = total > 0 ? level / total : 1 / Math.max(1, this.branchLevels[interval].size);
    const lossShare = this.byCentral.size > 0 ? (this.lossShares.get(central) ?? 0) : levelShare;
    const own = this.byCentral.get(central) ?? [];
    let spare = -total;
    let unsure = 0;
    let pipeline = 0;
    for (const { days, share } of this.deliveries) {
      const ordered = Number.isFinite(days) ? day - days : Math.min(day, 0);
      const position = this.positionOn(Number.isFinite(days) ? ordered : -Infinity);
      spare += share * (position.stock - position.pipeline);
      unsure += share * position.pipeline;
      for (const loss of own) pipeline += share * countIn(loss, ordered - loss.lagDays, day);
    }
    if (this.index.startsFromStock) spare -= openingAway(this.sheets[0].part, day, this.orderDays());
    const share = spare > 0 ? lossShare : levelShare;
    return { stock: level + share * spare + lossShare * unsure, pipeline: pipeline + lossShare * unsure };
  }

  /** An open order of a part that no supplier offers any more is taken to be at the door. */
  private orderDays(): number {
    return Number.isFinite(this.deliveryDays) ? this.deliveryDays : 0;
  }

  /** The units owned or on order. Those above the target are used up before any more are bought. */
  private positionOn(day: number): NetStock {
    const anchor = this.anchors.findLast((one) => one.day <= day);
    if (!anchor) return { stock: this.opening, pipeline: 0 };
    const lost = anchor.pipeline + totalIn(this.reorders, anchor.day, day);
    const above = this.walk.outlook(anchor.stock - anchor.target, lost, lost);
    const pipeline = Math.max(0, lost - above.backorderVariance - 2 * above.backorders * above.onHand);
    const unsure = above.onHand > NOISE ? pipeline : 0;
    return { stock: anchor.target + above.onHand + unsure, pipeline: unsure };
  }

  /** A higher level is ordered one delivery time before its interval, and a lower one applies when its interval begins. */
  private setAnchors(): void {
    const ahead = this.orderDays();
    const first = this.index.startsFromStock ? 0 : -ahead;
    const starts = this.totals.map((_, at) => at * this.horizon.days);
    const days = [first, ...starts, ...starts.map((day) => day - ahead)].filter((day) => day >= first);
    for (const day of days.sort((a, b) => a - b)) {
      const [from, to] = [day, day + ahead].map((one) => this.intervalAt(one + ROUNDING));
      const target = Math.max(...this.totals.slice(from, to + 1));
      if (this.anchors.at(-1)?.target !== target) this.anchors.push({ day, target, ...this.positionOn(day) });
    }
  }
}

function deliveriesOf(index: NetworkIndex, sheets: Sheet[]): { days: number; share: number }[] {
  const { part, balance } = sheets[0];
  const units = new Map<number, number>();
  for (const flow of sheets.flatMap(({ flows }) => flows)) {
    const offer = part.offers.find(({ supplier }) => supplier === flow.from);
    if (offer) addTo(units, offer.deliveryDays + (index.lane(flow.from, flow.to)?.days ?? 0), flow.units);
  }
  const total = sum([...units.values()]);
  if (total > 0) return [...units].map(([days, bought]) => ({ days, share: bought / total }));
  return [{ days: part.offers.length > 0 ? (balance?.replacementDays ?? 0) : Infinity, share: 1 }];
}
