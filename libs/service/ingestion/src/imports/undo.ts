import type { Transaction } from '@sparewise/platform-database';
import { filesInForce, filesOf, idsOf, type LedgerFile } from '../ledger/files';
import { refuseCycles } from '../ledger/references';
import { markRepeats } from '../ledger/repeats';

/** Hands each file that a leaving one had replaced on to the next in line. Returns those that are in force again. */
async function restoreReplaced(
  transaction: Transaction,
  files: LedgerFile[],
  leaving: LedgerFile[],
): Promise<LedgerFile[]> {
  const successorOf = new Map(leaving.map(({ id, replacedBy }) => [id, replacedBy]));
  const restored: LedgerFile[] = [];
  for (const file of files.filter(({ id }) => !successorOf.has(id))) {
    let { replacedBy } = file;
    while (replacedBy !== null && successorOf.has(replacedBy)) replacedBy = successorOf.get(replacedBy) ?? null;
    if (replacedBy === file.replacedBy) continue;
    await transaction.query('UPDATE files SET replaced_by = $2 WHERE id = $1', [file.id, replacedBy]);
    if (replacedBy !== null) continue;
    await transaction.query('UPDATE movements SET repeated = false WHERE file_id = $1', [file.id]);
    restored.push(file);
  }
  return restored;
}

/** Leaves the workspace as if the import had never been made. The caller has the workspace's turn. */
export async function takeOutImport(
  transaction: Transaction,
  workspace: string,
  number: number,
  actor: string,
): Promise<void> {
  const files = await filesOf(transaction, workspace);
  const held = files.filter(({ heldBy }) => heldBy.includes(number));
  const leaving = held.filter(({ heldBy }) => heldBy.every((holder) => holder === number));
  await transaction.query('UPDATE files SET held_by = array_remove(held_by, $2) WHERE id = ANY ($1)', [
    idsOf(held),
    number,
  ]);
  const restored = await restoreReplaced(transaction, files, leaving);
  await transaction.query('DELETE FROM files WHERE id = ANY ($1)', [idsOf(leaving)]);

  const inForce = await filesInForce(transaction, workspace);
  await refuseCycles(transaction, inForce);
  if (leaving.length > 0) {
    const [{ sourceId }] = leaving;
    const ofSource = inForce.filter((file) => file.sourceId === sourceId);
    await markRepeats(transaction, ofSource, { files: [...leaving, ...restored] });
    await transaction.query('DELETE FROM movements WHERE source_id = $1 AND file_id = ANY ($2)', [
      sourceId,
      idsOf(leaving),
    ]);
    await transaction.query('DELETE FROM master_rows WHERE file_id = ANY ($1)', [idsOf(leaving)]);
  }
  await transaction.query('DELETE FROM settings_layers WHERE workspace = $1 AND import_number = $2', [
    workspace,
    number,
  ]);
  await transaction.query('UPDATE imports SET undone_at = now(), undone_by = $3 WHERE workspace = $1 AND number = $2', [
    workspace,
    number,
    actor,
  ]);
}
