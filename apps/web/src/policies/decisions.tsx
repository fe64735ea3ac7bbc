import { ActionIcon, Group, Textarea } from '@mantine/core';
import type { Criticality } from '@sparewise/domain';
import { counted, whole } from '@sparewise/files-report';
import { Check, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Client, Input } from '../api/client';
import type { Proposal } from '../api/items';
import { useAction } from '../api/use-action';
import { sentence } from '../labels';
import { FormButton, type Looks } from '../ui/buttons';
import { Detailed, Tag } from '../ui/figures';

type Request = Input<'POST reviews/{reviewId}/decisions'>['body'];
export type Decision = Request['decision'];
export type Filter = NonNullable<Request['filter']>;

export const STATUSES: Record<Proposal['status'], string> = {
  pending: 'To decide',
  approved: 'Approved',
  rejected: 'Rejected',
  unchanged: 'Unchanged',
};

const TONES = { pending: 'waiting', approved: 'good', rejected: 'bad', unchanged: undefined } as const;

export function Status({ proposal: { status, decidedBy, overridden } }: { proposal: Proposal }): ReactNode {
  return (
    <Detailed detail={decidedBy ? `by ${decidedBy}` : overridden && 'overridden'}>
      <Tag tone={TONES[status]}>{STATUSES[status]}</Tag>
    </Detailed>
  );
}

export function CriticalityTag({ criticality }: { criticality?: Criticality }): ReactNode {
  return criticality && <Tag tone={criticality === 'vital' ? 'bad' : undefined}>{sentence(criticality)}</Tag>;
}

/** Names proposals as they were when the user saw them, so that one changed since then is a conflict. */
export const asSeen = (proposals: Proposal[]): Pick<Request, 'proposals'> => ({
  proposals: proposals.map(({ id, revision }) => ({ id, revision })),
});

export async function decide(api: Client, reviewId: string, body: Request): Promise<string> {
  const { decided, outdated } = await api('POST reviews/{reviewId}/decisions', { params: { reviewId }, body });
  const done = `${body.decision === 'approve' ? 'Approved' : 'Rejected'} ${counted(decided, 'change')}.`;
  return outdated === 0
    ? done
    : `${done} Left undecided: ${whole(outdated)} whose policy has changed since this review. Start a new one for those.`;
}

/** Decides one row at a click. */
export function QuickDecision({ review, proposal }: { review: string; proposal: Proposal }): ReactNode {
  const { mutate, isPending, variables } = useAction((api, decision: Decision) =>
    decide(api, review, { decision, ...asSeen([proposal]) }),
  );
  const button = (decision: Decision, icon: ReactNode): ReactNode => (
    <ActionIcon
      variant="default"
      title={sentence(decision)}
      aria-label={`${sentence(decision)} ${proposal.part} at ${proposal.site}`}
      loading={isPending && variables === decision}
      disabled={isPending}
      onClick={() => mutate(decision)}
    >
      {icon}
    </ActionIcon>
  );
  return (
    <Group gap={4} wrap="nowrap" justify="flex-end">
      {button('approve', <Check size={15} className="good" />)}
      {button('reject', <X size={15} className="bad" />)}
    </Group>
  );
}

interface DecideProps extends Pick<Looks, 'look' | 'disabled'> {
  review: string;
  decision: Decision;
  /** Follows the verb on the button. */
  which?: string;
  /** The changes, in words. */
  what: string;
  target: Pick<Request, 'proposals' | 'filter'>;
  onDecided?: () => void;
}

/** Asks first, and takes a comment for the audit trail. */
export function DecideButton({ review, decision, which, what, target, onDecided, ...looks }: DecideProps): ReactNode {
  const verb = sentence(decision);
  return (
    <FormButton
      {...looks}
      label={which ? `${verb} ${which}` : verb}
      title={`${verb} ${what}?`}
      submit={verb}
      danger={decision === 'reject'}
      action={async (api, entries) => {
        const message = await decide(api, review, { decision, ...target, comment: entries.optional('comment') });
        onDecided?.();
        return message;
      }}
    >
      <p>
        {decision === 'approve'
          ? 'What you approve takes effect at once: it is published, and is part of every export.'
          : 'Today’s policy stays in effect. A later review may propose the change again.'}
      </p>
      <Textarea
        name="comment"
        label="Comment"
        description="Optional. It goes in the audit trail."
        maxLength={2000}
        data-autofocus
      />
    </FormButton>
  );
}
