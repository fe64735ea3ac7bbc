import type { Proposals, Snapshot } from '@sparewise/contracts';
import type { Evaluation, PartRecord, SiteEvaluation, StockMove } from '@sparewise/domain';
import { costBatch, evaluate, runStudies, type Studies, type Tally } from '@sparewise/engine-costing';
import { pack, type Packed, unpack, unpackEach } from '@sparewise/platform-runtime';

interface Task {
  snapshot: Packed<Snapshot>;
}

export function study(task: Task & { records: Packed<PartRecord[]>[]; compare: boolean }): Packed<Studies> {
  return pack(runStudies(unpackEach(task.records), unpack(task.snapshot).context, task.compare));
}

export function cost(task: Task & { proposals: Packed<Proposals>; moves: Packed<StockMove[]> }): {
  costs: Packed<SiteEvaluation[][]>;
  tally: Packed<Tally>;
} {
  const batch = { ...unpack(task.proposals), moves: unpack(task.moves) };
  const { evaluations, tally } = costBatch(batch, unpack(task.snapshot).context);
  return { costs: pack(evaluations), tally: pack(tally) };
}

export function conclude(task: Task & { tallies: Packed<Tally>[]; studies: Packed<Studies> }): Packed<Evaluation> {
  return pack(evaluate(task.tallies.map(unpack), unpack(task.studies), unpack(task.snapshot).context));
}
