import { groupBy, sumOf } from '../network-index';
import { NOISE, SLACK } from '../tolerances';
import { LevelSetter } from './backorder-tables';
import { backordersUnder, type Levels, lookUp } from './branch';
import { type Column, type ColumnPool, ownership, Scaling, stageActivity } from './columns';
import { type Design, flowOf, type PartModel, type Stage } from './designs';
import { type Bounds, LinearProgram, type Variable } from './linear-program';
import type { Blend } from './master';
import type { PartPlan } from './pricing';
import type { Scope } from './scope';

/** What is decided for one part. Every list goes by interval. */
export interface Choice {
  model: PartModel;
  design: Design;
  bought: number[];
  levels: Levels[];
  /** The share of the interval for which each assignment of repairs holds. */
  turns: number[][];
  /** Under each assignment that has a turn: the backorders that the warehouses pass on. */
  waiting: number[][];
}

export function choiceOf(scope: Scope, model: PartModel, { design, bought, assignments }: PartPlan): Choice {
  const menu = design.assignments;
  // Intervals that repeat a stage have its pipelines too.
  const setters = new Map<Stage, LevelSetter>();
  const levels = assignments.map((assignment, at) => {
    const stage = design.stages[at][assignment];
    const setter =
      setters.get(stage) ??
      new LevelSetter(flowOf(scope, model, design, menu[assignment], at).branches, model.precision);
    setters.set(stage, setter);
    return setter.levels(design.wholeUnbought[at] + bought[at]);
  });
  const turns = assignments.map((chosen) => menu.map((_, assignment) => Number(assignment === chosen)));
  const waiting = design.stages.map((stages, at) =>
    stages.map(({ table }) => lookUp(table, design.wholeUnbought[at] + bought[at])),
  );
  return { model, design, bought, levels, turns, waiting };
}

/** The choice with other levels, or with its own worked out anew: under the assignments that have a turn, or under all. */
export function withLevels(scope: Scope, choice: Choice, levels: Levels[], under: 'turns' | 'all' = 'turns'): Choice {
  const { model, design, bought, turns } = choice;
  const waiting = levels.map((set, at) =>
    design.assignments.map((circuits, assignment) =>
      under === 'all' || turns[at][assignment] > 0
        ? backordersUnder(flowOf(scope, model, design, circuits, at).branches, set, model.precision.model)
        : 0,
    ),
  );
  return { model, design, bought, levels, turns, waiting };
}

/** What one part's choice spends, and its backorders summed over the intervals. */
export function tallyOf(choice: Choice): { spending: number; stockChange: number; backorders: number } {
  const { spending, stockChange } = ownership(choice.model, choice);
  const tally = { spending, stockChange, backorders: 0 };
  choice.turns.forEach((shares, interval) =>
    shares.forEach((share, assignment) => {
      if (share === 0) return;
      const activity = stageActivity(choice.model, choice, {
        interval,
        assignment,
        waiting: choice.waiting[interval][assignment],
      });
      tally.spending += share * activity.spending;
      tally.backorders += share * activity.backorders;
    }),
  );
  return tally;
}

/** A column in the whole-number program. With `turns`, its levels stay but its repairs may be shared out anew. */
interface Candidate {
  column: Column;
  variable: number;
  turns?: { choice: Choice; variables: number[][] };
}

class ChoiceProgram {
  readonly rows: Bounds[];
  readonly variables: Variable[] = [];
  readonly candidates: Candidate[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly pool: ColumnPool,
    private readonly scaling: Scaling,
    settled: Column[],
  ) {
    const room = pool.shared.limits.map(({ most }) => most);
    for (const { entries } of settled) for (const [row, amount] of entries) room[row] -= amount;
    this.rows = room.map((most, row) => ({ most: most / scaling.limits[row] + SLACK }));
  }

  addPart(columns: Column[], isShared: (column: Column) => boolean): void {
    const row = this.rows.push({ least: 1, most: 1 }) - 1;
    for (const column of columns) {
      if (isShared(column)) this.addShared(column, row);
      else
        this.candidates.push({
          column,
          variable: this.variables.push(this.scaling.variable(column, [[row, 1]], true)) - 1,
        });
    }
  }

  private addShared(column: Column, partRow: number): void {
    const { scope, scaling, pool } = this;
    const model = pool.models[column.part];
    const plain = choiceOf(scope, model, column.plan);
    const choice = withLevels(scope, plain, plain.levels, 'all');
    const links = choice.levels.map(() => this.rows.push({ least: 0, most: 0 }) - 1);
    const owning = pool.shared.claimOf(model, ownership(model, column.plan), []);
    const entries = links.map((row): [number, number] => [row, -1]);
    const variable = this.variables.push(scaling.variable(owning, [[partRow, 1], ...entries], true)) - 1;
    const variables = choice.waiting.map((row, interval) =>
      row.map((waiting, assignment) => {
        const activity = stageActivity(model, column.plan, { interval, assignment, waiting });
        const claim = pool.shared.claimOf(model, activity, [activity]);
        return this.variables.push(scaling.variable(claim, [[links[interval], 1]])) - 1;
      }),
    );
    this.candidates.push({ column, variable, turns: { choice, variables } });
  }
}

function turnShares(variables: number[], values: Float64Array): number[] {
  const shares = variables.map((variable) => (values[variable] > NOISE ? values[variable] : 0));
  const total = sumOf(shares, (share) => share);
  return shares.map((share) => share / total);
}

/** How much of the problem the whole-number program may reopen. */
export interface Reach {
  /** Parts besides those that the blend left undecided, those nearest to a change of mind first. */
  furtherParts: number;
  /** For each of these parts, its cheapest at the blend's prices. */
  plansEach: number;
  sharedPlansEach: number;
}

/** The node limit keeps results repeatable; the time limit is a last resort. */
const MOST_NODES = 200;
const MOST_SECONDS = 15;
/** Even past the time limit there has to be a plan. */
const LEAST_SECONDS = 2;

export interface Chosen {
  cost: number;
  choices(): Choice[];
}

/** Picks one plan for each part within the shared limits, with HiGHS. Undefined where it finds no such choice. */
export function choosePlans(
  scope: Scope,
  pool: ColumnPool,
  blend: Blend,
  reach: Reach,
  tolerance: number,
): Chosen | undefined {
  const share = new Map(pool.columns.map((column, at) => [column, blend.shares[at] ?? 0]));
  const isUsed = (column: Column): boolean => (share.get(column) ?? 0) > NOISE;
  const priceOf = ({ cost, entries }: Column): number =>
    cost + sumOf(entries, ([row, amount]) => amount * blend.limitPrices[row]);
  const parts = [...groupBy(pool.columns, ({ part }) => part).values()].map((columns) => {
    const [used, others] = [columns.filter(isUsed), columns.filter((column) => !isUsed(column))];
    others.sort((a, b) => priceOf(a) - priceOf(b));
    const regret =
      used.length > 1 ? -1 : others.length > 0 ? Math.max(0, priceOf(others[0]) - priceOf(used[0])) : Number.MAX_VALUE;
    return { used, others, regret };
  });
  parts.sort((a, b) => a.regret - b.regret);
  const undecided = parts.filter(({ regret }) => regret < 0).length;
  const open = parts.slice(0, undecided === 0 ? 0 : undecided + reach.furtherParts);
  const settled = parts.slice(open.length).map(({ used }) => used[0]);
  const settledCost = sumOf(settled, ({ cost }) => cost);
  const plainly = ({ part, plan }: Column): Choice => choiceOf(scope, pool.models[part], plan);
  if (open.length === 0) return { cost: settledCost, choices: () => settled.map(plainly) };

  const scaling = new Scaling(pool.shared, parts.length, blend.gapUnit);
  const program = new ChoiceProgram(scope, pool, scaling, settled);
  for (const { used, others } of open) {
    const shared = [
      ...(used.length > 1 || reach.sharedPlansEach > 0 ? used : []),
      ...others.slice(0, reach.sharedPlansEach),
    ];
    program.addPart([...used, ...others.slice(0, reach.plansEach)], (column) => shared.includes(column));
  }
  const solved = LinearProgram.use(scope.highs, program.rows, (solver) => {
    solver.add(program.variables);
    const seconds = Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, scope.control.secondsLeft()));
    return solver.solve({
      mip_rel_gap: 0,
      mip_abs_gap: tolerance * parts.length,
      mip_max_nodes: MOST_NODES,
      time_limit: seconds,
    });
  });
  if (!solved) return undefined;
  const picked = program.candidates.filter(({ variable }) => solved.values[variable] > 0.5);
  const decided = ({ column, turns }: Candidate): Choice =>
    turns ? { ...turns.choice, turns: turns.variables.map((row) => turnShares(row, solved.values)) } : plainly(column);
  return {
    cost: settledCost + solved.objective * scaling.money,
    choices: () => [...settled.map(plainly), ...picked.map(decided)],
  };
}
