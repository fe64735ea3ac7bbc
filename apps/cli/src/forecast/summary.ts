import type { ForecastMethod } from '@sparewise/domain';
import type { AggregationStudy, LevelTable, MethodAccuracy } from '@sparewise/engine-forecast';

export interface ForecastSummary {
  series: number;
  period: string;
  horizon: number;
  quantiles: readonly number[];
  /** Periods of unusually high demand. */
  outliers: number;
  remarks: string[];
  out?: string;
  /** How many series each method ran for. */
  methods?: Partial<Record<ForecastMethod, number>>;
  /** Best first, by RMSSE. */
  backtest?: MethodAccuracy[];
  aggregation?: AggregationStudy;
}

const figure = (value: number): string => value.toFixed(3);

function table(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, at: number): string => (at === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[at]));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`).join('\n');
}

function backtestText(errors: MethodAccuracy[], { horizon, quantiles }: ForecastSummary): string {
  const header = ['Method', 'RMSSE', ...quantiles.map((level) => `Pinball ${level}`), 'MASE', 'SME', 'AMAPE'];
  const rows = errors.map(({ method, rmsse, pinball, mase, scaledMeanError, amape }) => [
    method,
    ...[rmsse, ...pinball, mase, scaledMeanError, amape].map(figure),
  ]);
  return [
    `Backtest of ${errors[0].series} forecasts, up to ${horizon} periods ahead, best first:`,
    table([header, ...rows]),
    'Choose by RMSSE and pinball loss. On sparse demand, MASE and AMAPE favour forecasting zero.',
  ].join('\n');
}

function levelsText(title: string, { levels, bestLevel }: LevelTable): string {
  const rows = levels.map(({ level, rmsse, mase, arg, agf }) => [
    String(level),
    ...[rmsse, mase, arg, agf].map(figure),
  ]);
  return `${title}: level ${bestLevel} has the least RMSSE.\n${table([['Level', 'RMSSE', 'MASE', 'ARG', 'AGF'], ...rows])}`;
}

export function summaryText(summary: ForecastSummary): string {
  const { series, horizon, period, out, methods, backtest, aggregation } = summary;
  const sections = backtest ? [backtestText(backtest, summary)] : [];
  if (aggregation) {
    sections.push(levelsText('All series', aggregation));
    for (const own of aggregation.categories)
      sections.push(levelsText(`Category ${JSON.stringify(own.category)}`, own));
  }
  if (methods) {
    const ran = Object.entries(methods).map(([method, count]) => `${method} (${count})`);
    const ahead = `${horizon} ${period}${horizon === 1 ? '' : 's'} ahead`;
    sections.push(`Forecast ${series} series, ${ahead}, by ${ran.join(', ')}.\nWritten to ${out}`);
  }
  return sections.join('\n\n');
}
