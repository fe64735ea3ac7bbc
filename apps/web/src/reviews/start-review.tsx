import { Checkbox, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { type GivenSettings, STRATEGY_NAMES, type StrategyName } from '@sparewise/domain';
import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { Client, Input } from '../api/client';
import { useWorkspace } from '../shell/workspace';
import { FormButton } from '../ui/buttons';
import { choicesOf } from '../ui/filters';
import { type Entries, NumberField } from '../ui/form';
import { keysOf, oneOf } from '../ui/url-state';

export const STRATEGIES: Record<StrategyName, string> = {
  optimal: 'optimal: least cost',
  'sp-lace': 'sp-lace: by cost and use',
  'five-group': 'five-group: by criticality',
  matrix: 'matrix: your own table',
};

const APPROVALS = {
  rules: 'Approve those that an approval rule covers',
  none: 'Leave them all to be decided',
  all: 'Approve them all at once',
};

/** Starts a review and goes to watch it. */
export function useReviewStart(): (api: Client, body: Input<'POST reviews'>['body']) => Promise<void> {
  const navigate = useNavigate();
  const { link } = useWorkspace();
  return async (api, body) => {
    const { id } = await api('POST reviews', { body });
    await navigate(link('overview', { review: id }));
  };
}

export function ApprovalField(): ReactNode {
  const { may } = useWorkspace();
  const choices = choicesOf(APPROVALS).filter(({ value }) => value !== 'all' || may('approve'));
  return <NativeSelect name="approval" label="Changes" data={choices} />;
}

export const approvalIn = (entries: Entries): keyof typeof APPROVALS | undefined =>
  oneOf(keysOf(APPROVALS), entries.text('approval'));

/** The settings in which one review most often departs from the workspace's. */
export function ReviewSettingFields(): ReactNode {
  return (
    <SimpleGrid cols={2}>
      <NativeSelect
        name="strategy"
        label="Strategy"
        data={[{ value: '', label: 'As in settings' }, ...choicesOf(STRATEGIES)]}
      />
      <NumberField name="service_level" label="Service level, %" placeholder="As in settings" min={1} max={99.99} />
    </SimpleGrid>
  );
}

export const reviewSettingsIn = (entries: Entries): GivenSettings => ({
  strategy: oneOf(STRATEGY_NAMES, entries.text('strategy')),
  service_level: entries.share('service_level'),
  as_of: entries.optional('as_of'),
});

export function StartReview(): ReactNode {
  const start = useReviewStart();
  if (!useWorkspace().may('feed')) return null;
  return (
    <FormButton
      label="Start a review"
      icon={Play}
      look="main"
      title="Start a review"
      submit="Start"
      size={500}
      action={(api, entries) =>
        start(api, {
          label: entries.optional('label'),
          settings: reviewSettingsIn(entries),
          approval: approvalIn(entries),
          compare: entries.flag('compare'),
        })
      }
    >
      <TextInput name="label" label="Name" placeholder="Optional" maxLength={200} data-autofocus />
      <ReviewSettingFields />
      <TextInput type="date" name="as_of" label="Plan as of" description="Leave empty to follow the settings." />
      <ApprovalField />
      <Checkbox name="compare" label="Replay every strategy on the history, to compare them" />
    </FormButton>
  );
}
