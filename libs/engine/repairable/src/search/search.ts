import { type AvailabilityPoint, InputError } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import { NO_WAIT } from '../component-wait';
import type { FailureOutlook } from '../failures';
import { byInterval, rounded } from '../horizon';
import { availability } from '../metric';
import { groupBy, type IndexedPart, sumOf } from '../network-index';
import { NOISE } from '../tolerances';
import { type Choice, choosePlans, type Chosen, type Reach, tallyOf } from './choice';
import { ColumnPool } from './columns';
import { type ComponentEstimate, estimateComponent } from './components';
import { designer, emptyModel, type PartModel } from './designs';
import { stallPrices, stockComponents, type Waits } from './indenture';
import { SharedLimits } from './limits';
import { type Blend, blendPlans, type Bound } from './master';
import { cheapestPlan, plainPrices, type PartPrices } from './pricing';
import { routingsOf } from './routings';
import type { Goal, PartDemand, Scope } from './scope';

/** The work for one part grows with the square of its units. */
const MOST_UNITS_OF_A_PART = 50_000;
/** Over all parts and intervals. It keeps the tables of a large network within memory. */
const MOST_ROUTINGS_IN_ALL = 200_000;
const PARTS_TO_A_REPORT = 100;
/** Enough for each choice among three central warehouses. */
export const FEW_ROUTINGS = 8;
/** The choice first reopens only what the blend left undecided, which mostly does, and then more. */
const NEAR: Reach = { furtherParts: 0, plansEach: 4, sharedPlansEach: 0 };
const WIDE: Reach = { furtherParts: 30, plansEach: 20, sharedPlansEach: 0 };
/** So few parts do not even out each other's whole units, so the choice among their plans is searched harder. */
const SMALL_NETWORK_PARTS = 3;
/** For such a network: the plans added beside the cheapest, and those of a part whose repairs may be shared out anew. */
const RUNNERS_UP = 200;
const SHARED_PLANS = 8;
/**
 * How the gap that was asked for is spent. The blend sets the bound and is cheap, so it gets least. The whole-number
 * program stops within `choice` of its own best, and the near search is enough if it leaves half for the components.
 */
const GAP_SHARES = { blend: 0.02, choice: 0.25, near: 0.5 };
/** Plans that no price would pick can still belong to the best choice. These multiples of the prices find some. */
const PRICE_MULTIPLES = [0.25, 0.5, 0.7, 0.85, 1.2, 1.5, 2, 4, 16];

/** What a plan comes to by the search's own reckoning. */
export interface Outcome extends AvailabilityPoint {
  backorders: number;
}

export interface Effort {
  gap: number;
  /** Without it the plan is nearly as good, but its bounds are loose. */
  prove: boolean;
}

/** A choice for each part that fails at bases, and the prices at which it was made. */
export interface Units {
  choices: Choice[];
  pricesFor(model: PartModel): PartPrices;
  bounds: Bound[];
  timedOut: boolean;
}

/** The same with the components' choices. */
export interface Found extends Units {
  units: Units;
  outcome: Outcome;
  /** By component and interval: the price of a backorder for the repairs that it holds up. */
  stalls: Map<string, number[]>;
  /** What repairs wait under those components' levels. */
  waits: Waits;
}

function refuseTooMany(part: string, units: number): void {
  if (units <= MOST_UNITS_OF_A_PART) return;
  throw new InputError(
    `Part ${part} may need ${rounded(units)} units over the horizon; the limit is ${rounded(MOST_UNITS_OF_A_PART)}. Shorten the horizon, or count it in packs.`,
  );
}

/** A part's waits for components, by interval and capability, with those for a centre's hours added. */
function withQueues(
  { part, demand }: PartModel,
  waits: PartModel['waits'],
  queues: Goal['queues'],
): PartModel['waits'] {
  if (!queues || !part.capabilities.some(({ centre }) => queues.has(centre))) return waits;
  return demand.units.map((_, interval) =>
    part.capabilities.map(({ centre }, at) => {
      const [own, queue] = [waits?.[interval][at] ?? NO_WAIT, queues.get(centre)?.[interval] ?? NO_WAIT];
      return { days: own.days + queue.days, spread: Math.hypot(own.spread, queue.spread) };
    }),
  );
}

/** The search over one network and one cut of the horizon. Its tables serve any number of goals. */
export class Search {
  /** With no repair waiting for a component that is out of stock. */
  readonly models: PartModel[] = [];
  partsOnNearestRoutings = 0;
  private readonly components = new Map<string, ComponentEstimate>();

  /** `negligible`: backorders of one part that are too few to matter. */
  constructor(
    private readonly scope: Scope,
    outlook: FailureOutlook,
    negligible: number,
  ) {
    const { parts } = scope.index;
    const failures = groupBy(outlook, ({ part }) => part);
    const users = groupBy(
      [...parts.values()].flatMap((part) => part.components),
      ({ component }) => component,
    );
    const demands = new Map([...parts.keys()].map((part) => [part, this.demandOf(failures.get(part) ?? [])]));
    for (const [name, demand] of demands) refuseTooMany(name, sum(demand.units.flat()));
    for (const [name, demand] of demands) {
      if (this.models.length % PARTS_TO_A_REPORT === 0)
        scope.control.report?.(`routing part ${this.models.length + 1} of ${parts.size}`);
      if (!users.has(name)) this.models.push(this.modelOf(scope.index.part(name), demand, negligible));
    }
    for (const [component, usage] of users) {
      const mostUsed = Array.from({ length: scope.horizon.intervals }, (_, at) =>
        sum(
          usage.map(({ part, quantity }) => {
            const { repairability, yields } = scope.index.part(part);
            return quantity * Math.max(repairability, ...yields.values()) * sum(demands.get(part)?.units[at] ?? []);
          }),
        ),
      );
      refuseTooMany(component, sum(mostUsed));
      this.components.set(component, estimateComponent(scope, scope.index.part(component), mostUsed));
    }
  }

  /**
   * A choice for each part that fails at bases, aiming within `gap` of the best. Its bounds hold for every plan only
   * without `waits`, since waiting can only add to a plan's cost.
   */
  find(goal: Goal, { gap, prove }: Effort, waits?: Waits): Units {
    const models = this.models.map((model) => this.waiting(model, goal, waits));
    const shared = new SharedLimits(this.scope, this.components, goal, this.forgiven(goal));
    const pool = new ColumnPool(models, shared, this.scope.buyer);
    const blend = blendPlans(this.scope, pool, { tolerance: Math.max(NOISE, gap * GAP_SHARES.blend), prove });
    return {
      choices: this.choose(pool, blend, { gap, prove: prove && !waits?.size && !goal.queues }).choices(),
      pricesFor: (model) => shared.pricesFor(model, blend.limitPrices),
      bounds: blend.bounds,
      timedOut: blend.timedOut || models.some(({ cutShort }) => cutShort),
    };
  }

  /**
   * Adds the components that the repairs use. A repair's wait is priced as it was for `earlier`, so that the components'
   * levels stay where they can, or else at `multiple` times what it costs these choices.
   */
  complete(units: Units, multiple = 1, earlier?: Found): Found {
    const stalls = new Map(
      [...stallPrices(this.scope, units, multiple)].map(([component, prices]) => [
        component,
        prices.map((price, at) => earlier?.stalls.get(component)?.[at] || price),
      ]),
    );
    const { choices, waits } = stockComponents(this.scope, units.choices, stalls);
    return { ...units, units, choices, waits, stalls, outcome: this.outcomeOf(choices) };
  }

  hasSlowerSuppliers(): boolean {
    return sum(this.forgiven({ forgivesAnyDelay: true })) > sum(this.forgiven({}));
  }

  /** What is short before the quickest deliveries is beyond any plan, so a target leaves it out. */
  private forgiven({ forgivesAnyDelay }: Pick<Goal, 'forgivesAnyDelay'>): number[] {
    const pick = forgivesAnyDelay ? Math.max : Math.min;
    return Array.from({ length: this.scope.horizon.intervals }, (_, at) =>
      sumOf(this.models, ({ designs }) =>
        designs.reduce((best, { late }) => pick(best, late[at]), designs[0]?.late[at] ?? 0),
      ),
    );
  }

  private waiting(model: PartModel, { queues }: Goal, waits?: Waits): PartModel {
    const own = withQueues(model, waits?.get(model.part.part), queues);
    if (!own) return model;
    const changed = { ...model, waits: own, designs: [] };
    const addDesigns = designer(this.scope, changed);
    for (const routing of new Set(model.designs.map((design) => design.routing))) addDesigns(routing);
    return changed;
  }

  private outcomeOf(choices: Choice[]): Outcome {
    const { options, horizon, index } = this.scope;
    let [spending, otherCosts, backorders, stockValue] = [options.interval_cost * horizon.intervals, 0, 0, 0];
    for (const choice of choices) {
      const { model, levels } = choice;
      const [tally, isComponent] = [tallyOf(choice), this.components.has(model.part.part)];
      spending += tally.spending + (isComponent ? model.shortage * tally.backorders : 0);
      stockValue += (model.part.unitCost * sum(levels.flatMap((set) => [...set.values()]))) / horizon.intervals;
      if (isComponent) continue;
      otherCosts += model.shortage * tally.backorders + tally.stockChange;
      backorders += tally.backorders / horizon.intervals;
    }
    return {
      availability: availability(backorders, index.machines()),
      spending,
      totalCost: spending + otherCosts,
      stockValue,
      backorders,
    };
  }

  private choose(pool: ColumnPool, blend: Blend, { gap, prove }: Effort): Chosen {
    const small = prove && this.models.length <= SMALL_NETWORK_PARTS;
    const tolerance = small ? NOISE : gap * GAP_SHARES.choice;
    const everything = { furtherParts: Infinity, plansEach: Infinity, sharedPlansEach: small ? SHARED_PLANS : 0 };
    let best: Chosen | undefined;
    for (const reach of small ? [NEAR, everything] : [NEAR, WIDE, everything]) {
      if (reach === everything) {
        for (const multiple of PRICE_MULTIPLES) pool.price(blend.limitPrices.map((price) => price * multiple));
        if (small)
          pool.addRunnersUp(
            blend.limitPrices,
            Math.ceil(RUNNERS_UP / this.models.length / this.scope.horizon.intervals),
          );
      }
      const chosen = choosePlans(this.scope, pool, blend, reach, tolerance);
      if (chosen && (!best || chosen.cost < best.cost)) best = chosen;
      const closeEnough =
        best &&
        best.cost - blend.cost <= (small ? tolerance : reach === NEAR ? gap * GAP_SHARES.near : gap) * blend.gapUnit;
      if (best && (closeEnough || this.scope.control.secondsLeft() <= 0)) break;
    }
    if (best) return best;
    const tight = pool.shared.limits.filter((_, row) => blend.limitPrices[row] > 0).map(({ constraint }) => constraint);
    throw new InputError(
      `No plan in whole units was found: the limits on ${[...new Set(tight)].join(' and ')} leave too little room. Ease one of them a little.`,
    );
  }

  private demandOf(rows: FailureOutlook): PartDemand {
    const failing = rows.filter(({ monthly }) => sum(monthly) > 0);
    const bySite = failing.map(({ monthly }) => byInterval(monthly, this.scope.horizon));
    const units = Array.from({ length: this.scope.horizon.intervals }, (_, at) => bySite.map((site) => site[at]));
    return { sites: failing.map(({ base }) => base), units };
  }

  private modelOf(part: IndexedPart, demand: PartDemand, negligible: number): PartModel {
    const { index, options, control, horizon, buyer } = this.scope;
    const model = emptyModel(this.scope, part, demand, negligible);
    const room = Math.max(FEW_ROUTINGS, MOST_ROUTINGS_IN_ALL / (index.parts.size * horizon.intervals));
    const { routings, complete } = routingsOf(index, part, demand.sites, Math.min(options.max_routings, room));
    if (!complete) this.partsOnNearestRoutings++;
    const addDesigns = designer(this.scope, model);
    for (const routing of routings) {
      model.cutShort = control.secondsLeft() <= 0 && cheapestPlan(model, plainPrices(model), buyer) !== undefined;
      if (model.cutShort) break;
      addDesigns(routing);
    }
    return model;
  }
}
