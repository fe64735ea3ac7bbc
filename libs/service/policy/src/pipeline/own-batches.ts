import { batchKind } from '@sparewise/contracts';
import type { ReviewSummary } from '@sparewise/domain';
import type { CatalogueSurvey } from '@sparewise/engine-planner';
import type { SiteStanding } from '@sparewise/engine-workbench';

/** By part, for the parts that have any. */
export type StandingList = [part: string, sites: SiteStanding[]][];

/** Approved policies and overrides as they stood when a batch came in, so that every later step sees the same. */
export const Standing = batchKind<StandingList>('policy', 'standing');

export const Survey = batchKind<CatalogueSurvey>('policy', 'survey');

export const Summary = batchKind<ReviewSummary>('policy', 'summary');
