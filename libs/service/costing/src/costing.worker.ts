import type { Proposals, Snapshot } from '@sparewise/contracts';
import {
  type Evaluation,
  type Order,
  type OrderTotals,
  type PartRecord,
  Refusal,
  type RuleChange,
  type SiteEvaluation,
  type StockMove,
} from '@sparewise/domain';
import {
  costBatch,
  evaluate,
  type Sample,
  sampleForStudies,
  type Studies,
  studySample,
  type Tally,
} from '@sparewise/engine-costing';
import { addOrderTotals, totalsWithin, withinBudget } from '@sparewise/engine-orders';
import { pack, packCompact, type Packed, unpack, unpackEach } from '@sparewise/platform-runtime';

interface Task {
  snapshot: Packed<Snapshot>;
}

export function draw(task: { records: Packed<PartRecord[]>[]; compare: boolean }): {
  sample: Packed<Sample>;
  names: string[];
} {
  const sample = sampleForStudies(unpackEach(task.records), task.compare);
  return { sample: pack(sample), names: sample.parts.map(({ part }) => part) };
}

export function study(
  task: Task & { sample: Packed<Sample>; changes: Packed<RuleChange[]>; compare: boolean },
): Packed<Studies> {
  return pack(studySample(unpack(task.sample), unpack(task.snapshot).context, task.compare, unpack(task.changes)));
}

export function cost(task: Task & { proposals: Packed<Proposals>; moves: Packed<StockMove[]> }): {
  costs: Packed<SiteEvaluation[][]>;
  tally: Packed<Tally>;
} {
  const batch = { ...unpack(task.proposals), moves: unpack(task.moves) };
  const { evaluations, tally } = costBatch(batch, unpack(task.snapshot).context);
  return { costs: packCompact(evaluations), tally: pack(tally) };
}

interface ConcludeTask extends Task {
  tallies: Packed<Tally>[];
  studies: Packed<Studies>;
  sums: Packed<OrderTotals>[];
  /** Needed only under a purchase budget. */
  orders: Packed<Order[]>[];
}

export function conclude(task: ConcludeTask): Packed<Evaluation> {
  const { context } = unpack(task.snapshot);
  const tallies = task.tallies.map(unpack);
  if (task.sums.length < tallies.length || tallies.some((tally) => !Object.hasOwn(tally, 'compared')))
    throw new Refusal('conflict', 'An earlier release planned part of this review. Start a new one: the data is kept.');
  const budget = context.settings.orders?.purchase_budget;
  let orders = addOrderTotals(task.sums.map(unpack));
  if (budget !== undefined) orders = totalsWithin(orders, withinBudget([...unpackEach(task.orders)], budget), budget);
  return pack({ ...evaluate(tallies, unpack(task.studies), context), orders });
}
