import type { Sheet } from '../audit/sheets';
import type { RepairWait } from '../component-wait';
import type { Horizon } from '../horizon';
import { lendAmong, type Lenders, lendersOf, type LocalStock } from '../lateral';
import { LevelWalk } from '../level-walk';
import type { Pipeline, PipelineModel, StockOutlook } from '../metric';
import { groupBy, type NetworkIndex, sumOf } from '../network-index';
import type { ComponentShelves } from './component-shelves';
import { Holdings } from './holdings';
import { atCentre, countIn, type Steady, type Stream, totalIn } from './streams';

/** What the parts' courses share. */
export interface Surroundings {
  index: NetworkIndex;
  horizon: Horizon;
  model: PipelineModel;
  shelves: ComponentShelves;
  queueAt(centre: string, day: number): RepairWait;
}

/** The units that one centre repairs and sends to one place. */
interface Returns {
  centre: string;
  returnDays: number;
  streams: Stream[];
  arrivals: Steady[];
}

interface Local {
  name: string;
  resupplyDays: number;
  /** By interval. */
  levels: number[];
  /** What it asks of the central on the first day. */
  firstOrder: number;
  /** The failures that it serves, and those of them that it passes on to the central. */
  demand: Stream[];
  passedOn: Stream[];
  lenders?: Lenders;
}

interface Branch {
  central: string;
  locals: Local[];
  demand: Stream[];
  direct: Stream[];
}

/** A shortage is shared among customers as their demand was over about its length, and at least over this many days. */
const LEAST_SHARING_DAYS = 30;

/** One part's backorders at its bases on any day of the plan. */
export class PartCourse {
  readonly holdings: Holdings;
  private readonly branches: Branch[];
  private readonly returns = new Map<string | undefined, Returns[]>();
  private readonly bases: string[];
  private readonly walk = new LevelWalk();

  constructor(
    private readonly around: Surroundings,
    private readonly sheets: Sheet[],
    private readonly streams: Stream[],
  ) {
    const losses = streams.flatMap(({ repair, central, verdictDays, perDay, since, until }) =>
      repair || central === undefined ? [] : [{ perDay, since, until, central, lagDays: verdictDays }],
    );
    this.holdings = new Holdings(around.index, sheets, losses, around.horizon);
    for (const [backTo, same] of groupBy(streams, ({ repair }) => repair?.backTo)) {
      const groups = [...groupBy(same, ({ repair }) => repair?.centre).values()].flatMap((own) => {
        const { repair } = own[0];
        return repair
          ? [
              {
                centre: repair.centre,
                returnDays: repair.returnDays,
                streams: own,
                arrivals: own.map((stream) => atCentre(stream)),
              },
            ]
          : [];
      });
      this.returns.set(backTo, groups);
    }
    this.bases = [...new Set(streams.map(({ base }) => base))].filter((base) => this.returns.has(base));
    const stocked = streams.filter(({ repair, base }) => repair?.backTo !== base);
    this.branches = [...groupBy(stocked, ({ central }) => central)].flatMap(([central, own]) =>
      central === undefined ? [] : [this.branchOf(central, own)],
    );
  }

  /** Calls `add` with the units that each base waits for on the day, in pieces. */
  backordersOn(day: number, add: (base: string, units: number) => void): void {
    for (const stream of this.streams) {
      if (stream.delivery && stream.repair?.backTo !== stream.base)
        add(stream.base, countIn(stream, day - stream.delivery.days, day));
    }
    for (const base of this.bases) add(base, this.inRepair(base, day).mean);
    const shareOut = (backorders: number, among: Stream[], all: Stream[]): void => {
      const since = this.sharedSince(all, backorders, day);
      const total = totalIn(all, since, day);
      for (const stream of among) if (total > 0) add(stream.base, (backorders * countIn(stream, since, day)) / total);
    };
    for (const branch of this.branches) {
      if (branch.direct.length > 0) {
        const { backorders } = this.centralOn(branch, day);
        shareOut(Math.min(backorders, this.demandSoFar(branch, day)), branch.direct, branch.demand);
      }
      const locals = branch.locals.map((local) => this.localOn(branch, local, day));
      lendAmong(locals, (level, { mean, variance }) => this.walk.outlook(level, mean, variance).backorders).forEach(
        ({ backorders }, at) => shareOut(backorders, branch.locals[at].demand, branch.locals[at].demand),
      );
    }
  }

  private branchOf(central: string, streams: Stream[]): Branch {
    const { index } = this.around;
    const reachesCentral = ({ repair }: Stream): boolean => !repair || repair.backTo === central;
    const byLocal = groupBy(streams, ({ local }) => local);
    const names = [...byLocal.keys()].filter((name) => name !== undefined);
    const locals = names.map((name): Local => {
      const demand = byLocal.get(name) ?? [];
      const levels = this.sheets.map((sheet) => sheet.levels.find(({ node }) => node === name)?.level ?? 0);
      const onHand = sumOf(this.sheets[0].part.opening, ({ node, quantity, inRepair = 0, onOrder = 0 }) =>
        node === name ? quantity - inRepair - onOrder : 0,
      );
      return {
        name,
        resupplyDays: index.lane(central, name)?.days ?? 0,
        levels,
        firstOrder: index.startsFromStock ? Math.max(0, levels[0] - onHand) : 0,
        demand,
        passedOn: demand.filter(reachesCentral),
        lenders: lendersOf(index, name, names),
      };
    });
    return { central, locals, demand: streams.filter(reachesCentral), direct: byLocal.get(undefined) ?? [] };
  }

  /** The failed units on their way through repair to a place. */
  private inRepair(place: string, day: number): Pipeline {
    const { shelves, queueAt, model } = this.around;
    let mean = 0;
    let spread = 0;
    for (const { centre, returnDays, streams, arrivals } of this.returns.get(place) ?? []) {
      const queue = queueAt(centre, day - returnDays);
      const begun = day - returnDays - queue.days;
      for (const stream of streams) mean += countIn(stream, begun - (stream.repair?.arrivalDays ?? 0), day);
      const waiting = shelves.waiting(this.sheets[0].part, centre, arrivals, begun);
      mean += waiting.days;
      spread += Math.hypot(waiting.spread, totalIn(arrivals, begun, begun + queue.spread));
    }
    return { mean, variance: mean + (model === 'metric' ? 0 : spread * spread) };
  }

  private centralOn({ central, locals }: Branch, day: number): StockOutlook {
    const { stock, pipeline } = this.holdings.at(central, day);
    const interval = this.holdings.intervalAt(day);
    const { mean, variance } = this.inRepair(central, day);
    const level = stock - sumOf(locals, ({ levels }) => levels[interval]);
    return this.walk.outlook(level, pipeline + mean, pipeline + variance);
  }

  private demandSoFar({ demand }: Branch, day: number): number {
    return totalIn(demand, -Infinity, day);
  }

  /** The day since which about twice that many units were asked for. */
  private sharedSince(streams: Stream[], backorders: number, day: number): number {
    const { days, intervals } = this.around.horizon;
    let span = LEAST_SHARING_DAYS;
    while (span < days * intervals && totalIn(streams, day - span, day) <= 2 * backorders) span *= 2;
    return day - span;
  }

  /** What the central owes a local warehouse on a day. It serves orders in turn, and the first day's come first. */
  private owed(branch: Branch, local: Local, day: number): Pipeline {
    if (day < 0 && this.around.index.startsFromStock) return { mean: local.firstOrder, variance: 0 };
    const { backorders, backorderVariance } = this.centralOn(branch, day);
    const later = Math.min(backorders, this.demandSoFar(branch, day));
    const since = this.sharedSince(branch.demand, later, day);
    const share = totalIn(local.passedOn, since, day) / (totalIn(branch.demand, since, day) || 1);
    const firstShare = local.firstOrder / (sumOf(branch.locals, ({ firstOrder }) => firstOrder) || 1);
    const mean = share * later + firstShare * (backorders - later);
    const variance = share * (1 - share) * later + share * share * backorderVariance;
    return { mean, variance: this.around.model === 'metric' ? Math.min(mean, variance) : variance };
  }

  private localOn(branch: Branch, local: Local, day: number): LocalStock {
    const sent = day - local.resupplyDays;
    const owed = this.owed(branch, local, sent);
    const repaired = this.inRepair(local.name, day);
    const onRoad = totalIn(local.passedOn, sent, day);
    const mean = owed.mean + repaired.mean + onRoad;
    const variance = owed.variance + repaired.variance + onRoad;
    const level = local.levels[this.holdings.intervalAt(sent)];
    const { backorders, fillRate } = this.walk.outlook(level, mean, variance);
    const shortPerDay = local.lenders ? (1 - fillRate) * totalIn(local.demand, day - 1, day) : 0;
    return { level, mean, variance, backorders, shortPerDay, lenders: local.lenders };
  }
}
