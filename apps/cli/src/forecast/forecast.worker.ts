import { FORECAST_METHODS, type ForecastMethod } from '@sparewise/domain';
import {
  applyModel,
  backtest,
  type BacktestOptions,
  type ForecastModel,
  type MethodAccuracy,
  type Panel,
} from '@sparewise/engine-forecast';
import { labelOf, type Timeline } from './timeline';

export interface Slice {
  /** Each series' id, already written as a CSV cell. */
  cells: string[];
  panel: Panel;
  model: ForecastModel;
  timeline: Timeline;
}

export interface SliceRows {
  csv: string;
  /** For each series, the method that ran, as its place in `FORECAST_METHODS`. */
  methods: Uint8Array;
}

export function headerOf({ task }: ForecastModel): string {
  const quantiles = task.quantiles.map((probability) => `,q${probability}`).join('');
  return `unique_id,ds,mean${quantiles},method${task.aggregation === 1 ? '' : ',aggregation_level'}\n`;
}

/** At least eight significant digits. */
function numberText(value: number): string {
  return String(value >= 0.01 && value < 1e5 ? Math.round(value * 1e9) / 1e9 : value && Number(value.toPrecision(12)));
}

/** Forecasts a slice of the catalogue, and writes its rows of the output. */
export function forecastSlice({ cells, panel, model, timeline }: Slice): SliceRows {
  const { horizon, mean, quantiles, methods, aggregationLevels } = applyModel(panel, model);
  const columns = [mean, ...quantiles];
  const labels = new Map<number, string[]>();
  const lines: string[] = [];
  cells.forEach((cell, index) => {
    const next = panel.nextPeriods?.[index] ?? 0;
    const dates =
      labels.get(next) ?? Array.from({ length: horizon }, (_, lead) => `,${labelOf(timeline, next + lead)}`);
    labels.set(next, dates);
    const ending = `,${FORECAST_METHODS[methods[index]]}${model.task.aggregation === 1 ? '' : `,${aggregationLevels[index]}`}\n`;
    let rest = '';
    let text = '';
    for (let lead = 0, at = index * horizon; lead < horizon; lead++, at++) {
      let changed = lead === 0;
      for (const column of columns) changed ||= column[at] !== column[at - 1];
      if (changed) rest = columns.reduce((row, column) => `${row},${numberText(column[at])}`, '') + ending;
      text += cell + dates[lead] + rest;
    }
    lines.push(text);
  });
  return { csv: lines.join(''), methods };
}

export function backtestMethod(job: {
  panel: Panel;
  options: BacktestOptions;
  method: ForecastMethod;
}): MethodAccuracy {
  return backtest(job.panel, { ...job.options, methods: [job.method] })[0];
}
