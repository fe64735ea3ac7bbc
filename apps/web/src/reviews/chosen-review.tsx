import { Button, NativeSelect } from '@mantine/core';
import type { ReviewSummary } from '@sparewise/domain';
import type { UseQueryResult } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import type { Review } from '../api/items';
import { useAnswer } from '../api/use-answer';
import { moment } from '../labels';
import { Page, Panel } from '../ui/page';
import { Loaded, Loading, Notice } from '../ui/states';
import { useUrlState } from '../ui/url-state';
import { FirstSteps } from './first-steps';
import { Unfinished } from './review-progress';

export const isRunning = ({ status }: { status: string }): boolean => status === 'running';

export const reviewName = ({ label, kind }: Review): string =>
  label || (kind === 'network' ? 'Network plan' : 'Review');

export const reviewChoice = (review: Review): { value: string; label: string } => ({
  value: review.id,
  label: `${reviewName(review)}, ${moment(review.startedAt)}${review.status === 'completed' ? '' : ` (${review.status})`}`,
});

/** The newest reviews, followed while any of them runs. */
export function useRecentReviews(): UseQueryResult<{ items: Review[] }> {
  return useAnswer('GET reviews', { query: { limit: 200 } }, { pollWhile: ({ items }) => items.some(isRunning) });
}

/** Gives no data for a network review, which has no summary. */
export function useSummary({ id, kind }: Review): UseQueryResult<ReviewSummary> {
  return useAnswer('GET reviews/{reviewId}/summary', { params: { reviewId: id } }, { enabled: kind === 'stock' });
}

function latest(reviews: Review[]): Review | undefined {
  const completed = reviews.filter(({ status }) => status === 'completed');
  return completed.find(({ kind }) => kind === 'stock') ?? completed[0] ?? reviews[0];
}

/** The review that the URL names, or else the latest that has a result. */
function useChosenReview(): { recent: ReturnType<typeof useRecentReviews>; id?: string; review?: Review } {
  const recent = useRecentReviews();
  const [{ review: named }] = useUrlState();
  const reviews = recent.data?.items ?? [];
  const review = named ? reviews.find(({ id }) => id === named) : latest(reviews);
  return { recent, id: named ?? review?.id, review };
}

interface ReviewPageProps {
  title: string;
  lead?: (review: Review) => ReactNode;
  actions?: ReactNode;
  children: (review: Review) => ReactNode;
}

/** A review that is too old, or too new, to be among the recent ones. */
function Unlisted({ id, children }: { id: string; children: (review: Review) => ReactNode }): ReactNode {
  const review = useAnswer('GET reviews/{reviewId}', { params: { reviewId: id } }, { pollWhile: isRunning });
  return <Loaded query={review}>{children}</Loaded>;
}

/** Points to the newest review of the same kind, unless that is the one in view. */
function NewerReview({ than }: { than: Review }): ReactNode {
  const [, change] = useUrlState();
  const newest = useRecentReviews().data?.items.find(
    ({ kind, status }) => kind === than.kind && status !== 'cancelled',
  );
  if (!newest || newest.id === than.id) return null;
  const open = (
    <Button variant="default" size="xs" onClick={() => change({ review: newest.id })}>
      See it
    </Button>
  );
  return (
    <Notice tone={newest.status === 'failed' ? 'bad' : 'busy'} action={open}>
      A newer review {isRunning(newest) ? 'is running' : `has ${newest.status}`}.
    </Notice>
  );
}

/** A screen about one completed review, with a list to choose it from. */
export function ReviewPage({ title, lead, actions, children }: ReviewPageProps): ReactNode {
  const { recent, id, review } = useChosenReview();
  const [, change] = useUrlState();
  const show = (found: Review): ReactNode =>
    found.status === 'completed' ? (
      <Fragment key={found.id}>
        <NewerReview than={found} />
        {children(found)}
      </Fragment>
    ) : (
      <Unfinished review={found} />
    );
  const picker = review && (
    <NativeSelect
      aria-label="Review"
      maw={300}
      data={recent.data?.items.map(reviewChoice)}
      value={id}
      onChange={(event) => change({ review: event.currentTarget.value })}
    />
  );
  return (
    <Page
      title={title}
      lead={review?.status === 'completed' && lead?.(review)}
      actions={
        id && (
          <>
            {picker}
            {actions}
          </>
        )
      }
    >
      {recent.isPending ? (
        <Panel>
          <Loading />
        </Panel>
      ) : (
        <Loaded query={recent}>
          {() => (review ? show(review) : id ? <Unlisted id={id}>{show}</Unlisted> : <FirstSteps />)}
        </Loaded>
      )}
    </Page>
  );
}
