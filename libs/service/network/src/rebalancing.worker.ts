import type { Proposals, Snapshot } from '@sparewise/contracts';
import type { StockMove } from '@sparewise/domain';
import { planMoves } from '@sparewise/engine-rebalancing';
import { pack, type Packed, unpack } from '@sparewise/platform-runtime';

export function rebalance(task: { snapshot: Packed<Snapshot>; proposals: Packed<Proposals> }): Packed<StockMove[]> {
  const { context } = unpack(task.snapshot);
  const { parts, decisions } = unpack(task.proposals);
  return pack(parts.flatMap((part, at) => planMoves(part, decisions[at], context)));
}
