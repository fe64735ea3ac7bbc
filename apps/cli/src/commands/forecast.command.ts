import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  FORECAST_METHODS,
  type ForecastMethod,
  InputError,
  snakeCaseKeys,
  SVR_KERNELS,
  type SvrKernel,
  toDay,
  toIsoDate,
} from '@sparewise/domain';
import {
  type ChoiceScope,
  type ForecastModel,
  type ForecastOptions,
  learnModelInRounds,
  type MethodAccuracy,
  methodNamed,
  resolveOptions,
  studyAggregation,
} from '@sparewise/engine-forecast';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type ForecastCrew, forecastCrew } from '../forecast/crew';
import { flagOutliers, idCells, writeForecasts } from '../forecast/output';
import { type ReadOptions, readSeriesFile, type SeriesFile } from '../forecast/series-file';
import { type ForecastSummary, summaryText } from '../forecast/summary';
import type { Texts } from '../forecast/text-buffer';
import { calendarOf } from '../forecast/timeline';

interface Flags extends Omit<ForecastOptions, 'svr'>, Omit<ReadOptions, 'asOf'> {
  out?: string;
  asOf?: Pick<ReadOptions, 'asOf' | 'asOfIsNumber'>;
  kernel?: SvrKernel;
  tuning?: ChoiceScope;
  validation?: number;
  lags?: number;
  backtest?: true | ForecastMethod[];
  origins?: number;
  levels?: true | number[];
  outliers?: string;
  threads: number;
  json?: boolean;
}

function toNumber(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

const toNumbers = (text: string): number[] => text.split(',').map(toNumber);

function toThreads(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 64) throw new InvalidArgumentError('Give 1 to 64.');
  return Number(text);
}

function toEnd(text: string): Flags['asOf'] {
  if (/^-?\d{1,9}$/.test(text)) return { asOf: Number(text), asOfIsNumber: true };
  if (Number.isInteger(toDay(text)) && toIsoDate(toDay(text)) === text) return { asOf: toDay(text) };
  throw new InvalidArgumentError('It must be a date such as 2026-12-31, or a period number.');
}

function refuseOverwrite(input: string, output: string | undefined): void {
  if (output === undefined) return;
  const [read, written] = [input, output].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  if (read?.isFile() && read.ino === written?.ino && read.dev === written.dev) {
    throw new InputError(`${output} is the input file. Name another for the output`);
  }
}

async function compareMethods(
  { panel }: SeriesFile,
  given: ForecastOptions,
  flags: Flags,
  crew: ForecastCrew,
): Promise<MethodAccuracy[]> {
  const methods = Array.isArray(flags.backtest) ? flags.backtest : FORECAST_METHODS;
  const options = { ...given, origins: flags.origins };
  const errors = await crew.all('backtestMethod', { panel, options, methods }, methods.length);
  return errors.sort((a, b) => a.rmsse - b.rmsse);
}

/** Counts the outliers, and prints all that a reader should hear of the file. */
async function remarkOn(
  file: SeriesFile,
  crew: ForecastCrew,
  outliersPath?: string,
): Promise<{ outliers: number; remarks: string[] }> {
  const outliers = await flagOutliers(file, crew, outliersPath);
  const listed = outliersPath === undefined ? '--outliers FILE lists them' : `listed in ${outliersPath}`;
  const remarks = [...file.remarks];
  if (outliers > 0) remarks.push(`Periods of unusually high demand, kept in the history (${listed}): ${outliers}.`);
  for (const remark of remarks) console.error(remark);
  return { outliers, remarks };
}

function prepareOutput(
  file: SeriesFile,
  options: ForecastOptions,
  crew: ForecastCrew,
): Promise<[Texts, ForecastModel]> {
  const learning = learnModelInRounds(file.panel, options, crew.threads, (round) =>
    crew.all('learnRound', round, round.stages),
  );
  return Promise.all([idCells(file), learning]);
}

async function forecastFile(path: string, flags: Flags, crew: ForecastCrew): Promise<ForecastSummary> {
  const { out, kernel, tuning, validation, lags, levels, quantiles = [] } = flags;
  const given = { ...flags, svr: { kernel, tuning, lags, validationPeriods: validation } };
  const { horizon } = resolveOptions(given);
  if (out === undefined && !flags.backtest && !levels) throw new InputError('name the output file with --out');
  for (const output of [out, flags.outliers]) refuseOverwrite(path, output);

  const file = await readSeriesFile(path, { ...flags, asOf: undefined, ...flags.asOf }, crew);
  const calendar = calendarOf(file.timeline);
  const period = flags.period ?? calendar.period;
  const options = { ...given, period, seasonLength: flags.seasonLength ?? calendar.seasonLength };
  // The other threads seek outliers while this one prepares the output.
  const [{ outliers, remarks }, prepared] = await Promise.all([
    remarkOn(file, crew, flags.outliers),
    out === undefined ? undefined : prepareOutput(file, options, crew),
  ]);

  const isUsual = (file.timeline.unit || flags.period) && calendar.seasonLength === undefined;
  const summary: ForecastSummary = {
    series: file.ids.length,
    period: isUsual ? period : 'period',
    horizon,
    quantiles,
    outliers,
    remarks,
  };
  if (flags.backtest) summary.backtest = await compareMethods(file, options, flags, crew);
  if (levels)
    summary.aggregation = studyAggregation(file.panel, { ...options, levels: levels === true ? undefined : levels });
  if (out === undefined || !prepared) return summary;
  return { ...summary, out, methods: await writeForecasts(out, file, ...prepared, crew) };
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a table with the columns unique_id, ds and y, and optionally category')
    .option('--method <name>', FORECAST_METHODS.join(', '), methodNamed, 'auto')
    .option('--horizon <periods>', 'how far ahead to forecast', toNumber, 12)
    .option('--out <file>', 'where to write the forecasts, as CSV')
    .option('--quantiles <list>', 'such as 0.9,0.95', toNumbers)
    .option('--compat <library>', 'statsforecast, to give its numbers')
    .option('--period <name>', 'day, week, month, quarter or year (default: as the dates show)')
    .option('--as-of <date>', 'the last day of history, for every series', toEnd)
    .option('--season-length <periods>', 'periods in a seasonal cycle, 1 for none', toNumber)
    .option('--aggregation <level>', 'periods to add up first, or part or category to choose by backtest', (text) =>
      /^[\d.-]+$/.test(text) ? Number(text) : text,
    )
    .option('--smoothing <factor>', 'for ses, croston, sba, modified-sba and tsb (default: 0.1)', toNumber)
    .option('--window <periods>', 'for moving-average (default: 12)', toNumber)
    .option('--kernel <name>', `for svr: ${SVR_KERNELS.join(', ')} (default: radial)`)
    .option('--tuning <scope>', 'for svr: part or category (default: part)')
    .option('--validation <periods>', 'for svr: the last periods, on which it is tuned (default: 7)', toNumber)
    .option('--lags <periods>', 'for svr: how many past periods are its inputs (default: 3)', toNumber)
    .option('--backtest [methods]', 'print each method’s errors on the end of the history', (text) =>
      text.split(',').map(methodNamed),
    )
    .option('--origins <count>', 'how many origins the backtest has, a horizon apart (default: 1)', toNumber)
    .option('--levels [list]', 'print MASE, ARG and AGF by aggregation level', toNumbers)
    .option('--outliers <file>', 'list the periods of unusually high demand')
    .addOption(new Option('--date-order <order>', 'what 01/02/2026 means').choices(DATE_ORDERS))
    .addOption(new Option('--decimal-mark <mark>', 'what 1.234 and 1,234 mean').choices(DECIMAL_MARKS))
    .option('--encoding <name>', 'the code page of text that is not Unicode')
    .option('--mapping <file>', 'a mapping file, for an export whose columns are not recognised')
    .option('--threads <count>', 'the most threads to work on', toThreads, Math.min(availableParallelism(), 8))
    .action(async (path: string, flags: Flags) => {
      const crew = forecastCrew(flags.threads);
      const summary = await forecastFile(path, flags, crew).finally(() => crew.close());
      const text = flags.json ? JSON.stringify(snakeCaseKeys(summary), null, 2) : summaryText(summary);
      (flags.out === '/dev/stdout' ? console.error : console.log)(text);
    });
}
