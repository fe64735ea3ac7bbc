import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { dayOf, NO_STAMP, PIECE_BYTES } from './clean-lines';
import type { ForecastCrew } from './crew';
import { LongRows } from './rows';

const MOST_BYTES = 2 ** 31;
/** A file of this many pieces is worth threads whatever the method, so they start before the first is read. */
const PIECES_WORTH_THREADS = 16;
/** The header, and then the first row's `ds` with its comma. */
const OPENING = /^((?:\xEF\xBB\xBF)?unique_id,ds,y\r?\n)[^,\n]+,([^,\n]+,)/;

async function readOpenFile(descriptor: number, crew: ForecastCrew): Promise<LongRows | undefined> {
  const bytes = Buffer.alloc(256);
  const opening = OPENING.exec(bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, bytes.length, 0)));
  if (!opening) return undefined;
  const rows = new LongRows();
  rows.numbered = dayOf(opening[2]) === NO_STAMP;
  const file = { descriptor, start: opening[1].length, numbered: rows.numbered };
  const pieces = Math.ceil((fstatSync(descriptor).size - file.start) / PIECE_BYTES);
  if (pieces >= PIECES_WORTH_THREADS) crew.start();
  for await (const piece of crew.each('readPiece', file, pieces)) {
    if (!piece) return undefined;
    const ids = piece.ids.split(',');
    const { runSeries } = piece.block;
    runSeries.forEach((run, at) => (runSeries[at] = rows.indexOf(ids[run])));
    rows.addBlock(piece.block);
  }
  return rows;
}

/**
 * Reads a file as programs write it: exactly `unique_id,ds,y`, ISO dates or period numbers, and plain numbers. Anything
 * else, a fault included, gives undefined and is left to the general reader, which can explain it.
 */
export async function readCleanRows(path: string, crew: ForecastCrew): Promise<LongRows | undefined> {
  let descriptor: number;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MOST_BYTES) return undefined;
    descriptor = openSync(path, 'r');
  } catch {
    return undefined;
  }
  return readOpenFile(descriptor, crew).finally(() => closeSync(descriptor));
}
