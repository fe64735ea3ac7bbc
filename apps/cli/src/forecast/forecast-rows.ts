import { FORECAST_METHODS } from '@sparewise/domain';
import {
  emptyForecasts,
  type ForecastModel,
  type Panel,
  RangeForecaster,
  seriesCount,
} from '@sparewise/engine-forecast';
import { HandOver } from './hand-over';
import { MOST_NUMBER_BYTES, TextBuffer, type Texts, toTexts } from './text-buffer';
import { labelOf, type Timeline } from './timeline';

const [COMMA, NEWLINE] = [0x2c, 0x0a];
/** Room for a row's period, its method and its aggregation level. */
const MOST_LABEL_BYTES = 64;
/** Labels are kept for this many different ends of history. */
const MOST_ENDS_KEPT = 1000;

export interface Catalogue {
  /** Each series' id, already written as a CSV cell. */
  cells: Texts;
  panel: Panel & { nextPeriods: Int32Array };
  model: ForecastModel;
  timeline: Timeline;
  /** Series in a slice. */
  size: number;
  /** How far the slices that are begun may run ahead of those written. */
  ahead: number;
}

export interface SliceRows {
  csv: Uint8Array;
  /** For each series, the method that ran, as its place in `FORECAST_METHODS`. */
  methods: Uint8Array;
}

export function headerOf({ task }: ForecastModel): string {
  const quantiles = task.quantiles.map((probability) => `,q${probability}`).join('');
  return `unique_id,ds,mean${quantiles},method${task.aggregation === 1 ? '' : ',aggregation_level'}\n`;
}

/** Gives the function that forecasts a slice of the catalogue, and writes its rows of the output. */
export function forecastSlice({ cells, panel, model, timeline, size, ahead }: Catalogue): (slice: number) => SliceRows {
  const [result] = emptyForecasts(size, [model]);
  const forecaster = new RangeForecaster(panel, [model], [result]);
  const { horizon, methods, aggregationLevels } = result;
  const columns = [result.mean, ...result.quantiles];
  const names = toTexts(FORECAST_METHODS.map((method) => `,${method}`));
  const labels = new Map<number, Texts>();
  const text = new TextBuffer();
  const handOver = new HandOver(ahead);

  function labelsFrom(next: number): Texts {
    const known = labels.get(next);
    if (known) return known;
    if (labels.size === MOST_ENDS_KEPT) labels.clear();
    const made = toTexts(Array.from({ length: horizon }, (_, lead) => `,${labelOf(timeline, next + lead)}`));
    labels.set(next, made);
    return made;
  }

  function isAsBefore(at: number): boolean {
    for (let column = 0; column < columns.length; column++) {
      if (columns[column][at] !== columns[column][at - 1]) return false;
    }
    return true;
  }

  function writeFigures(place: number, at: number): void {
    for (let column = 0; column < columns.length; column++) {
      text.byte(COMMA);
      text.number(columns[column][at]);
    }
    text.append(names, methods[place]);
    if (model.task.aggregation !== 1) {
      text.byte(COMMA);
      text.number(aggregationLevels[place]);
    }
    text.byte(NEWLINE);
  }

  function writeSeries(index: number, place: number): void {
    const dates = labelsFrom(panel.nextPeriods[index]);
    const idBytes = cells.offsets[index + 1] - cells.offsets[index];
    text.reserve(horizon * (idBytes + MOST_LABEL_BYTES + MOST_NUMBER_BYTES * columns.length));
    for (let lead = 0, at = place * horizon, start = 0, end = 0; lead < horizon; lead++, at++) {
      text.append(cells, index);
      text.append(dates, lead);
      if (lead > 0 && isAsBefore(at)) {
        text.repeat(start, end);
        continue;
      }
      start = text.length;
      writeFigures(place, at);
      end = text.length;
    }
  }

  return (slice) => {
    const [first, end] = [slice * size, Math.min(seriesCount(panel), (slice + 1) * size)];
    forecaster.forecast(first, end, 0);
    for (let index = first; index < end; index++) writeSeries(index, index - first);
    return { csv: handOver.copyOf(text.take(), slice), methods: methods.slice(0, end - first) };
  };
}
