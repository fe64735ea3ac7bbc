import { type DateOrder, type Day, InputError, periodIndex, periodStart, toIsoDate } from '@sparewise/domain';
import { parseDate, parsePeriod, quoted, type Table } from '@sparewise/files-tables';

export interface PeriodColumn {
  index: number;
  day: Day;
}

const ORDERS = ['dmy', 'mdy'] as const;

function labelDay(label: string, order: DateOrder): Day {
  return parseDate(
    label.replace(/^(demand|usage|issues|consumption|qty|quantity|sales|week of|w\/c)[ _:]+/i, ''),
    order,
  );
}

export function isPeriodLabel(label: string): boolean {
  return /\d/.test(label) && ORDERS.some((order) => !Number.isNaN(labelDay(label, order)));
}

/** The gaps between the days, shortest first. */
function steps(days: Day[]): number[] {
  const sorted = days.toSorted((a, b) => a - b);
  return sorted
    .slice(1)
    .map((day, at) => day - sorted[at])
    .sort((a, b) => a - b);
}

function isRegular(days: Day[]): boolean {
  const gaps = steps(days);
  return gaps[gaps.length - 1] - gaps[0] <= 3;
}

/** Of day first and month first, the order under which all labels are dates at even steps. */
function labelDays(table: Table, labels: string[], stated: DateOrder | undefined): Day[] {
  const under = (order: DateOrder): Day[] => labels.map((label) => labelDay(label, order));
  if (stated && !under(stated).some(Number.isNaN)) return under(stated);
  const valid = ORDERS.map(under).filter((days) => !days.some(Number.isNaN));
  if (valid.length === 1 || (valid.length === 2 && valid[0].join() === valid[1].join())) return valid[0];
  const regular = valid.filter(isRegular);
  if (regular.length === 1) return regular[0];
  if (valid.length === 2 && labels.every((label) => label.includes('.'))) return valid[0];
  throw new InputError(
    `${table.name} line ${table.headerLine}: the dates from ${quoted(labels[0])} to ${quoted(labels[labels.length - 1])} ` +
      'are ambiguous: they could have the day first or the month first. Set import.date_order (--date-order) to dmy or mdy',
  );
}

/** Sums that people put between the periods. */
const SUM_LABEL = /^$|total|sum|gesamt|ytd|average|avg|^(fy ?)?\d{4}$|\b[qh][1-4]\b/i;

/** The columns that each hold a period, oldest first. */
export function periodColumns(table: Table, unread: number[], stated: DateOrder | undefined): PeriodColumn[] {
  const { header, name, headerLine } = table;
  const indexes = unread.filter((index) => isPeriodLabel(header[index]));
  if (indexes.length === 0)
    throw new InputError(`${name} line ${headerLine}: no column is labelled with a month, week or date`);
  const stray = unread.find(
    (at) => at > indexes[0] && at < indexes[indexes.length - 1] && !indexes.includes(at) && !SUM_LABEL.test(header[at]),
  );
  if (stray !== undefined) {
    throw new InputError(
      `${name} line ${headerLine}: ${quoted(header[stray])} stands among the periods, but is no month, week or date`,
    );
  }
  const days = labelDays(
    table,
    indexes.map((index) => header[index]),
    stated,
  );
  const columns = indexes.map((index, at) => ({ index, day: days[at] })).sort((a, b) => a.day - b.day);
  const twice = columns.find(({ day }, at) => day === columns[at - 1]?.day);
  if (twice)
    throw new InputError(`${name} line ${headerLine}: the period ${quoted(header[twice.index])} has two columns`);
  return columns;
}

/** The first and last day that the periods cover. */
export function coveredDays(header: string[], columns: PeriodColumn[]): { from: string; to: string } {
  const days = columns.map(({ day }) => day);
  const [first, last] = [days[0], days[days.length - 1]];
  const [step = 1] = steps(days);
  if ((step >= 28 && step <= 31) || parsePeriod(header[columns[0].index])?.period === 'month') {
    const from = periodStart(periodIndex(first, 'month'), 'month');
    return { from: toIsoDate(from), to: toIsoDate(periodStart(periodIndex(last, 'month') + 1, 'month') - 1) };
  }
  return { from: toIsoDate(first), to: toIsoDate(last + step - 1) };
}

export function hasGaps(columns: PeriodColumn[]): boolean {
  return columns.length > 2 && !isRegular(columns.map(({ day }) => day));
}
