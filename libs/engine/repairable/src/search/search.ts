import { type AvailabilityPoint, InputError } from '@sparewise/domain';
import { sum } from '@sparewise/engine-statistics';
import type { FailureOutlook } from '../failures';
import { byInterval, rounded } from '../horizon';
import { availability } from '../metric';
import { groupBy, type IndexedPart } from '../network-index';
import { type Choice, choiceOf, choosePlans, type Chosen, type Reach, tallyOf } from './choice';
import { ColumnPool } from './columns';
import { componentDemands, type ComponentEstimate, componentModel, estimateComponent } from './components';
import { repairsOf } from './decisions';
import { designer, emptyModel, type PartModel } from './designs';
import { SharedLimits } from './limits';
import { type Blend, blendPlans, type Bound } from './master';
import { cheapestPlan, plainPrices, unplannable } from './pricing';
import { routingsOf } from './routings';
import type { Goal, PartDemand, Scope } from './scope';

/** The work for one part grows with the square of its units. */
const MOST_UNITS_OF_A_PART = 50_000;
/** Over all parts and intervals. It keeps the tables of a large network within memory. */
const MOST_ROUTINGS_IN_ALL = 200_000;
export const FEW_ROUTINGS = 8;
const NEAR: Reach = { furtherParts: 0, plansEach: 4, sharedPlansEach: 0 };
const WIDE: Reach = { furtherParts: 30, plansEach: 20, sharedPlansEach: 0 };
/** So few parts do not even out each other's whole units, so the choice among their plans is searched harder. */
const SMALL_NETWORK_PARTS = 3;
const RUNNERS_UP = 200;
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

export interface Found {
  choices: Choice[];
  outcome: Outcome;
  bounds: Bound[];
  timedOut: boolean;
}

function refuseTooMany(part: string, units: number): void {
  if (units <= MOST_UNITS_OF_A_PART) return;
  throw new InputError(
    `Part ${part} may need ${rounded(units)} units over the horizon; the limit is ${rounded(MOST_UNITS_OF_A_PART)}. Shorten the horizon, or count it in packs.`,
  );
}

/** The search over one network and one cut of the horizon. Its tables serve any number of goals. */
export class Search {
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
      if (this.models.length % 100 === 0)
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

  /** A choice for every part, components included, aiming within `gap` of the best. */
  find(goal: Goal, { gap, prove }: Effort): Found {
    const pool = new ColumnPool(this.models, new SharedLimits(this.scope, this.components, goal));
    const blend = blendPlans(this.scope, pool, { tolerance: Math.max(1e-9, gap / 50), prove });
    const choices = this.choose(pool, blend, { gap, prove }).choices();
    const demands = componentDemands(this.scope, repairsOf(choices));
    for (const [name, { part }] of this.components) {
      const model = componentModel(this.scope, part, demands.get(name) ?? this.demandOf([]));
      const priced = cheapestPlan(model, plainPrices(model));
      if (!priced) throw unplannable(model);
      choices.push(choiceOf(this.scope, model, priced.plan));
    }
    return {
      choices,
      outcome: this.outcomeOf(choices),
      bounds: blend.bounds,
      timedOut: blend.timedOut || this.models.some(({ cutShort }) => cutShort),
    };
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
    const tolerance = small ? 1e-9 : gap / 4;
    const everything = { furtherParts: Infinity, plansEach: Infinity, sharedPlansEach: small ? 8 : 0 };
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
        best && best.cost - blend.cost <= (small ? tolerance : reach === NEAR ? gap / 2 : gap) * blend.gapUnit;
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
    const { index, options, control, horizon } = this.scope;
    const model = emptyModel(this.scope, part, demand, negligible);
    const room = Math.max(FEW_ROUTINGS, MOST_ROUTINGS_IN_ALL / (index.parts.size * horizon.intervals));
    const { routings, complete } = routingsOf(index, part, demand.sites, Math.min(options.max_routings, room));
    if (!complete) this.partsOnNearestRoutings++;
    const addDesigns = designer(this.scope, model);
    for (const routing of routings) {
      model.cutShort = control.secondsLeft() <= 0 && cheapestPlan(model, plainPrices(model)) !== undefined;
      if (model.cutShort) break;
      addDesigns(routing);
    }
    return model;
  }
}
