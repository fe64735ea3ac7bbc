import { FORECAST_METHODS, type ForecastMethod, InputError, messageOf, roundQuantity } from '@sparewise/domain';
import type { ForecastModel } from '@sparewise/engine-forecast';
import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ForecastCrew } from './crew';
import { headerOf } from './forecast-rows';
import type { SeriesFile } from './series-file';
import { type Texts, toTexts } from './text-buffer';
import { labelOf } from './timeline';

const PLAIN_CELL = /^\w[\w./-]*$/;
/** A slice is small enough to share out evenly, and for its text to take little memory. */
const [FEWEST_SLICES, NUMBERS_PER_SLICE] = [100, 50_000];

/** The CSV library takes longer to load than a small file takes to forecast, and most ids do not need it. */
async function cellsOf(ids: string[]): Promise<string[]> {
  if (ids.every((id) => PLAIN_CELL.test(id))) return ids;
  const { spreadsheetLine } = await import('@sparewise/files-tables');
  return ids.map((id) => spreadsheetLine([id]).slice(0, -1));
}

function openOutput(path: string): { file: number; draft?: string; target: string } {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && (!existing.isFile() || path.startsWith('/dev/')))
      return { file: openSync(path, 'a'), target: path };
    const target = existing ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.part`;
    mkdirSync(dirname(target), { recursive: true });
    return { file: openSync(draft, 'w'), draft, target };
  } catch (error) {
    throw new InputError(`${path}: cannot be written (${messageOf(error)})`);
  }
}

/** The file appears whole or not at all. A pipe or a device is written as it comes. */
async function writeWhole(
  path: string,
  produce: (write: (text: string | Uint8Array) => void) => Promise<void>,
): Promise<void> {
  const { file, draft, target } = openOutput(path);
  const interrupted = (signal: NodeJS.Signals): void => {
    if (draft) rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', interrupted).once('SIGTERM', interrupted);
  try {
    await produce((text) => writeFileSync(file, text)).finally(() => closeSync(file));
    if (draft) renameSync(draft, target);
  } finally {
    process.off('SIGINT', interrupted).off('SIGTERM', interrupted);
    if (draft) rmSync(draft, { force: true });
  }
}

/** Each series' id as a CSV cell. */
export async function idCells({ ids }: SeriesFile): Promise<Texts> {
  return toTexts(await cellsOf(ids));
}

/** Forecasts every series into the file, and counts the series that each method ran for. */
export async function writeForecasts(
  path: string,
  { ids, panel, timeline }: SeriesFile,
  cells: Texts,
  model: ForecastModel,
  crew: ForecastCrew,
): Promise<Partial<Record<ForecastMethod, number>>> {
  const numbers = model.task.horizon * (1 + model.task.quantiles.length);
  const size = Math.ceil(Math.min(ids.length / FEWEST_SLICES, NUMBERS_PER_SLICE / numbers));
  const job = { cells, panel, model, timeline, size, ahead: crew.piecesAhead };
  const counts = FORECAST_METHODS.map(() => 0);
  await writeWhole(path, async (write) => {
    write(headerOf(model));
    for await (const { csv, methods } of crew.each('forecastSlice', job, Math.ceil(ids.length / size))) {
      write(csv);
      for (const method of methods) counts[method]++;
    }
  });
  return Object.fromEntries(FORECAST_METHODS.flatMap((method, at) => (counts[at] > 0 ? [[method, counts[at]]] : [])));
}

/** Counts the periods of unusually high demand, and lists them in a file if one is named. */
export async function flagOutliers(
  { ids, panel, timeline }: SeriesFile,
  crew: ForecastCrew,
  path?: string,
): Promise<number> {
  const size = Math.ceil(ids.length / FEWEST_SLICES);
  const found = (await crew.all('findSliceOutliers', { panel, size }, Math.ceil(ids.length / size))).flat();
  if (path === undefined) return found.length;
  const { values, offsets, nextPeriods } = panel;
  const cells = await cellsOf(ids);
  const lines = found.map(([index, at]) => {
    const period = nextPeriods[index] - (offsets[index + 1] - offsets[index]) + at;
    return `${cells[index]},${labelOf(timeline, period)},${roundQuantity(values[offsets[index] + at])}\n`;
  });
  await writeWhole(path, async (write) => write(`unique_id,ds,y\n${lines.join('')}`));
  return found.length;
}
