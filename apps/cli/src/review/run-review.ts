import { type AnswerOf, type Approval, REVIEW_FILES } from '@sparewise/contracts';
import { ERP_RECORDS_FILE, type GivenSettings, InputError, type ReviewSummary, snakeCaseKeys } from '@sparewise/domain';
import { summaryText } from '@sparewise/files-report';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { ApiClient } from '../connection/api-client';
import { ensureWorkspace, keepsState, withApi } from '../connection/connect';
import { withExistingState } from '../connection/existing-state';
import { poll } from '../connection/poll';
import { checkWritable, filesIn, foldersIn } from '../folders';
import { Progress } from '../progress';
import { importFiles } from './import-folder';
import { writeAllUnplanned, writeMapping, writeUnplanned } from './reading-files';
import type { ReviewOptions } from './review-options';

type Review = AnswerOf<'getReview'>;

export interface ReviewRequest {
  label: string;
  settings: GivenSettings;
  approval: Approval;
  compare: boolean;
}

const STAGES: Record<string, string> = {
  reading: 'Taking a snapshot',
  forecasting: 'Forecasting',
  planning: 'Setting policies',
  costing: 'Costing',
};

/** Imports a folder, reviews it, writes the output folder and prints the summary. */
export function runReview(folder: string | undefined, options: ReviewOptions, request: ReviewRequest): Promise<void> {
  const { out } = options;
  return withReview(folder, options, request, async (api, review, progress) => {
    const { id } = review;
    if (out !== undefined) await writeOutput(api, id, out, progress);
    const summary = await api.json<ReviewSummary>('GET', `/reviews/${id}/summary`);
    progress.end();
    print(summary, review, options, request);
  });
}

/** Imports the folder, if any, reviews the workspace, and hands the completed review to `use`. */
export async function withReview(
  folder: string | undefined,
  options: ReviewOptions,
  request: ReviewRequest,
  use: (api: ApiClient, review: Review, progress: Progress) => Promise<void>,
): Promise<void> {
  const { out, state } = options;
  if (folder === undefined && !keepsState(options))
    throw new InputError('Name the folder with your exports, or a workspace by --state or --server.');
  const files = folder === undefined ? [] : filesIn(folder);
  if (out !== undefined) checkWritable('--out', out, folder);
  if (state !== undefined) checkWritable('--state', state, folder);
  const progress = new Progress();
  progress.show('Starting');
  await (folder === undefined ? withExistingState : withApi)({ ...options, forReview: true }, async (api) => {
    if (folder !== undefined) await ensureWorkspace(api);
    const interrupted = state === undefined ? [] : await runningReviews(api);
    const imported = folder === undefined ? undefined : await importFiles(api, files, options, progress);
    const unchanged = imported?.result.unchanged;
    for (const name of folder === undefined ? [] : foldersIn(folder))
      progress.note(`  ${name} was left out: it is a folder`);
    const notes = imported ? await writeMapping(out, files, imported) : [];
    const resumed = interrupted.find(
      ({ label, settings }) => unchanged && label === request.label && isDeepStrictEqual(settings, request.settings),
    );
    if (resumed) progress.note('Resuming the review that was interrupted.');
    for (const other of interrupted) if (other !== resumed) await untilEnded(api, other.id, progress);
    const { id } = resumed ?? (await api.json<Review>('POST', '/reviews', request));
    if (options.server !== undefined) cancelOnInterrupt(api, id);
    const review = await untilEnded(api, id, progress);
    if (review.status === 'cancelled') throw new Error('The review was cancelled.');
    if (review.status === 'failed') {
      const error = review.error ?? 'The review failed.';
      if (out !== undefined && imported && error.includes('data is missing'))
        notes.push(...(await writeAllUnplanned(out, files, imported, options.leadTimeDays !== undefined)));
      throw new (review.badInput ? InputError : Error)([error, ...notes].join('\n'));
    }
    await use(api, review, progress);
    if (out !== undefined) notes.push(...(await writeUnplanned(out)));
    for (const note of notes) progress.note(note);
  }).finally(() => progress.end());
}

/** A remote review would otherwise go on after Ctrl-C, and approve changes that nobody waits to see. */
function cancelOnInterrupt(api: ApiClient, id: string): void {
  const exit = (): never => process.exit(130);
  process.once('SIGINT', () => void api.json('POST', `/reviews/${id}/cancel`).then(exit, exit));
}

async function runningReviews(api: ApiClient): Promise<Review[]> {
  const { items } = await api.json<AnswerOf<'listReviews'>>('GET', '/reviews');
  return items.filter(({ status }) => status === 'running');
}

function untilEnded(api: ApiClient, id: string, progress: Progress): Promise<Review> {
  return poll(async () => {
    const review = await api.json<Review>('GET', `/reviews/${id}`);
    if (review.status !== 'running') return review;
    progress.show(STAGES[review.stage], review.progress);
    return undefined;
  });
}

async function writeOutput(api: ApiClient, id: string, out: string, progress: Progress): Promise<void> {
  progress.show('Writing');
  mkdirSync(out, { recursive: true });
  const files = REVIEW_FILES.map((name): [string, string] => [`/reviews/${id}/files/${name}`, join(out, name)]);
  const records = join(out, ERP_RECORDS_FILE);
  await api.download([...files, ['/erp-records?ifNeeded=true', records]]);
  if (statSync(records).size === 0) rmSync(records);
}

function print(
  summary: ReviewSummary,
  { changes, pending, rejected }: Review,
  { out, json }: ReviewOptions,
  { approval }: ReviewRequest,
): void {
  if (json) return console.log(JSON.stringify(snakeCaseKeys(summary), undefined, 2));
  console.log(`\n${summaryText(summary)}\n`);
  if (approval !== 'none')
    console.log(
      `Changes in effect: ${changes - pending - rejected}. Waiting for approval: ${pending}.${rejected > 0 ? ` Still rejected: ${rejected}.` : ''}`,
    );
  if (out !== undefined)
    console.log(`Policies: ${resolve(out, 'policies.csv')}\nReport:   ${resolve(out, 'report.html')}`);
}
