import type { UnplannedPart } from '@sparewise/contracts';
import type { PartRecord } from '@sparewise/domain';
import {
  assemblePart,
  catalogueContext,
  CatalogueTally,
  DoubtList,
  type WorkspaceFacts,
} from '@sparewise/engine-catalogue';
import { packCompact, type Packed } from '@sparewise/platform-runtime';
import type { LedgerFile } from '../ledger/files';
import { partsOfBlock } from './part-blocks';

/** A batch also ends at this many movements, so that fast movers cannot make one that is too large to handle. */
const MOVEMENTS_A_BATCH = 500_000;

export interface AssembledBlock {
  batches: Packed<PartRecord[]>[];
  unplanned: UnplannedPart[];
  counts: CatalogueTally['counts'];
  doubts: DoubtList['gathered'];
}

export function assemble(task: {
  block: Uint8Array;
  files: LedgerFile[];
  facts: WorkspaceFacts;
  batchSize: number;
}): AssembledBlock {
  const context = catalogueContext(task.facts);
  const [tally, doubtList] = [new CatalogueTally(context), new DoubtList(context)];
  const batches: Packed<PartRecord[]>[] = [];
  const unplanned: UnplannedPart[] = [];
  let batch = { records: [] as PartRecord[], partSites: 0, movements: 0 };
  for (const [part, rows] of partsOfBlock(task.block, task.files, context)) {
    const assembly = assemblePart(part, rows, context);
    tally.add(assembly);
    doubtList.add(part, assembly);
    if (assembly.unplanned) unplanned.push(assembly.unplanned);
    if (!assembly.record) continue;
    batch.records.push(assembly.record);
    batch.partSites += assembly.record.sites.length;
    batch.movements += rows.movements.length;
    if (batch.partSites < task.batchSize && batch.movements < MOVEMENTS_A_BATCH) continue;
    batches.push(packCompact(batch.records));
    batch = { records: [], partSites: 0, movements: 0 };
  }
  if (batch.records.length > 0) batches.push(packCompact(batch.records));
  return { batches, unplanned, counts: tally.counts, doubts: doubtList.gathered };
}
