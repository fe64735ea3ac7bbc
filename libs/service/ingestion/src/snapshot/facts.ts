import {
  appliedDefaults,
  type Day,
  type DoubtAnswer,
  type GivenSettings,
  InputError,
  mergeSettings,
  resolveSettings,
  type Settings,
  toDay,
  toIsoDate,
} from '@sparewise/domain';
import {
  counted,
  type DayCount,
  entryOf,
  plausibleSpan,
  type SiteActivity,
  type Span,
  type WorkspaceFacts,
} from '@sparewise/engine-catalogue';
import type { HistoryWindow } from '@sparewise/engine-demand';
import type { Sql } from '@sparewise/platform-database';
import { answersOf } from '../doubts/answers';
import { doubtsRaised } from '../doubts/raised-doubts';
import { movementCounts } from '../ledger/across-ledger';
import type { LedgerFile } from '../ledger/files';
import { loadReferences } from '../ledger/references';
import { givenSettings } from '../workspace/settings-layers';
import { partSpellings, siteSpellings } from './spellings';

export interface ReviewFacts extends WorkspaceFacts {
  /** Each default that was applied, by dotted name. */
  defaults: Record<string, unknown>;
  remarks: string[];
  plausibleDays: Span;
}

async function countByDay(sql: Sql, files: LedgerFile[]): Promise<Map<string, DayCount[]>> {
  const counts = await sql.query<DayCount & { sourceId: number }>(
    `SELECT source_id AS "sourceId", day, sum(rows) AS rows FROM ${movementCounts(files)}
     WHERE NOT repeated AND type IN ('issue', 'return') GROUP BY source_id, day ORDER BY source_id, day`,
  );
  const sources = new Map(files.map(({ sourceId, source }) => [sourceId, source]));
  const bySource = new Map<string, DayCount[]>();
  for (const { sourceId, day, rows } of counts) {
    entryOf(bySource, sources.get(sourceId) ?? '', () => []).push({ day, rows });
  }
  return bySource;
}

/** From the first to the last issue or return but for strays, widened to the periods that a sheet has a column for. */
function usageSpan(counts: DayCount[], files: LedgerFile[], answers: DoubtAnswer[], asOf = Infinity): Span {
  const { first } = plausibleSpan(
    counts.filter(({ day }) => day <= asOf),
    answers,
  );
  const { last } = plausibleSpan(counts, answers);
  return {
    first: Math.min(first, ...files.map(({ coversFrom }) => coversFrom ?? Infinity)),
    last: Math.max(last, ...files.map(({ coversTo }) => coversTo ?? -Infinity)),
  };
}

const dayOf = (date: string | undefined): Day | undefined => (date === undefined ? date : toDay(date));

function historyWindow({ first, last }: Span, settings: Settings): HistoryWindow {
  const [start, end] = [settings.history_start, settings.as_of].map(dayOf);
  if (start !== undefined && end !== undefined) {
    if (start > end) throw new InputError(`history_start (${toIsoDate(start)}) is after as_of (${toIsoDate(end)}).`);
    return { historyStart: start, asOf: end };
  }
  if (last === -Infinity) {
    throw new InputError(
      'Nothing to plan: there are no issues. Add a movements file with date, part and quantity, ' +
        'or set history_start and as_of to plan without any.',
    );
  }
  const window = { historyStart: start ?? first, asOf: end ?? last };
  if (window.historyStart <= window.asOf) return window;
  throw new InputError(
    start === undefined
      ? `Nothing to plan: there is no issue on or before as_of (${settings.as_of}).`
      : `Nothing to plan: history_start (${settings.history_start}) is after the last issue (${toIsoDate(last)}).`,
  );
}

interface SiteCounts {
  sourceId: number;
  site: string | null;
  known: boolean;
  withdrawals: number;
  futurePlanned: number;
}

function countBySite(sql: Sql, files: LedgerFile[], { historyStart, asOf }: HistoryWindow): Promise<SiteCounts[]> {
  return sql.query<SiteCounts>(
    `SELECT source_id AS "sourceId", site, min(day) <= $2 AS known,
            coalesce(sum(positive) FILTER (WHERE type = 'issue' AND day BETWEEN $1 AND $2), 0) AS withdrawals,
            coalesce(sum(rows) FILTER (WHERE day > $2 AND type = 'planned'), 0) AS "futurePlanned"
     FROM ${movementCounts(files)} WHERE NOT repeated GROUP BY source_id, site ORDER BY source_id, site`,
    [historyStart, asOf],
  );
}

function siteActivity(files: LedgerFile[], counts: SiteCounts[], settings: Settings): SiteActivity[] {
  const sources = new Map(files.map(({ sourceId, source }) => [sourceId, source]));
  const booked = counts.flatMap(({ sourceId, site, known, withdrawals, futurePlanned }) => {
    const exists = known || (futurePlanned > 0 && settings.import.future_planned);
    return site !== null && exists ? [{ source: sources.get(sourceId) ?? '', site, withdrawals }] : [];
  });
  // A list of sites may name those of every ERP, so it says nothing of whose they are.
  const named = files.filter(({ masterKinds }) => masterKinds.join() !== 'sites');
  return [...booked, ...named.flatMap(({ source, sites }) => sites.map((site) => ({ source, site, withdrawals: 0 })))];
}

function ledgerRemarks(counts: SiteCounts[], activity: SiteActivity[], settings: Settings): string[] {
  const remarks: string[] = [];
  const siteless = counts.reduce((total, { site, withdrawals }) => total + (site === null ? withdrawals : 0), 0);
  if (siteless > 0 && activity.some(({ site }) => site !== activity[0].site)) {
    remarks.push(`No site is named for ${counted(siteless, 'issue')}. Each counts at its part's only or central site.`);
  }
  const futurePlanned = counts.reduce((total, row) => total + row.futurePlanned, 0);
  if (futurePlanned > 0 && !settings.import.future_planned) {
    remarks.push(
      `Left out: ${counted(futurePlanned, 'planned row')} dated after as_of. To count such demand, date each row by ` +
        'when it was planned and give it a due_date, or set import.future_planned: true.',
    );
  }
  if (counts.every(({ withdrawals }) => withdrawals === 0))
    remarks.push('There is no issue between history_start and as_of.');
  return remarks;
}

/** Resolves the review's settings, and gathers what holds for the whole workspace. */
export async function gatherFacts(
  sql: Sql,
  workspace: string,
  files: LedgerFile[],
  ofReview: GivenSettings,
): Promise<ReviewFacts> {
  if (files.length === 0) {
    throw new InputError('Nothing to plan: the workspace has no data. Import a movements file and a parts file.');
  }
  const given = mergeSettings(await givenSettings(sql, workspace), ofReview);
  const stated = resolveSettings(given);
  const answers = await answersOf(sql, workspace);
  const dayCounts = await countByDay(sql, files);
  const span = usageSpan([...dayCounts.values()].flat(), files, answers, dayOf(stated.as_of));
  const window = historyWindow(span, stated);
  const settings = { ...stated, history_start: toIsoDate(window.historyStart), as_of: toIsoDate(window.asOf) };
  const counts = await countBySite(sql, files, window);
  const activity = siteActivity(files, counts, settings);
  const references = await loadReferences(sql, files);
  return {
    ...window,
    settings,
    references,
    answers,
    dayCounts,
    plausibleDays: { first: Math.min(span.first, window.historyStart), last: Math.max(span.last, window.asOf) },
    spellings: [
      ...(await partSpellings(sql, files, window.asOf)),
      ...(await siteSpellings(sql, files, activity, references)),
    ],
    raised: await doubtsRaised(sql, workspace, files),
    siteActivity: activity,
    currencies: files.flatMap(({ currencies }) => currencies),
    defaults: appliedDefaults(given, settings),
    remarks: ledgerRemarks(counts, activity, settings),
  };
}
