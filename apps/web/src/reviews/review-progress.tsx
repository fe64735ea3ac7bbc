import { Group, Progress } from '@mantine/core';
import { Ban, Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Review } from '../api/items';
import { moment, sentence } from '../labels';
import { useWorkspace } from '../shell/workspace';
import { ActionButton, LinkButton } from '../ui/buttons';
import { Tag } from '../ui/figures';
import { Panel } from '../ui/page';
import { Empty, Notice } from '../ui/states';
import { keysOf } from '../ui/url-state';

const STAGES: Record<Exclude<Review['stage'], 'done'>, string> = {
  reading: 'Reading the data',
  forecasting: 'Forecasting demand',
  planning: 'Setting policies',
  costing: 'Costing and proving',
};

const TONES = { running: 'busy', completed: 'good', failed: 'bad', cancelled: undefined } as const;

export function RunStatus({ status, progress }: Pick<Review, 'status' | 'progress'>): ReactNode {
  return (
    <Tag tone={TONES[status]}>
      {sentence(status)}
      {status === 'running' && `, ${Math.floor(100 * progress)}%`}
    </Tag>
  );
}

export function CancelReview({ review, look }: { review: Review; look?: 'row' }): ReactNode {
  return (
    useWorkspace().may('feed') && (
      <ActionButton
        label="Cancel review"
        look={look}
        action={(api) => api('POST reviews/{reviewId}/cancel', { params: { reviewId: review.id } })}
      />
    )
  );
}

function Stages({ stage }: Pick<Review, 'stage'>): ReactNode {
  const stages = keysOf(STAGES);
  const reached = stage === 'done' ? stages.length : stages.indexOf(stage);
  return (
    <Group justify="space-between">
      {stages.map((each, at) => (
        <Group key={each} gap={4} fw={at === reached ? 600 : 400} className={at > reached ? 'soft' : undefined}>
          {at < reached && <Check size={15} className="good" />}
          {STAGES[each]}
        </Group>
      ))}
    </Group>
  );
}

/** A review that has no result: it runs, or failed, or was cancelled. */
export function Unfinished({ review }: { review: Review }): ReactNode {
  const { link } = useWorkspace();
  const lead = `Started by ${review.requestedBy} on ${moment(review.startedAt)}.`;
  if (review.status === 'running') {
    return (
      <Panel
        title="The review is running"
        lead={`${lead} It goes on if you leave this page.`}
        actions={<CancelReview review={review} />}
      >
        <Progress aria-label="Progress of the review" value={Math.max(2, Math.floor(100 * review.progress))} animated />
        <Stages stage={review.stage} />
      </Panel>
    );
  }
  if (review.status === 'cancelled') {
    return (
      <Panel>
        <Empty icon={Ban} title="This review was cancelled">
          {lead} It changed nothing.
        </Empty>
      </Panel>
    );
  }
  return (
    <Panel title="The review failed" lead={`${lead} It changed nothing.`}>
      <Notice tone="bad">{review.error}</Notice>
      {review.badInput && (
        <Group gap="xs">
          <LinkButton to={link('imports')} label="Check the data" />
          <LinkButton to={link('settings')} label="Check the settings" />
        </Group>
      )}
    </Panel>
  );
}
