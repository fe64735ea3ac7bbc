import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { PERIODS } from '@sparewise/domain';
import { percent } from '@sparewise/files-report';
import { CalendarClock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Action } from '../api/use-action';
import { useAnswer } from '../api/use-answer';
import { dateInDays, moment } from '../labels';
import { useWorkspace } from '../shell/workspace';
import { FormButton } from '../ui/buttons';
import { Detailed } from '../ui/figures';
import type { Entries } from '../ui/form';
import { Panel } from '../ui/page';
import { LoadedTable } from '../ui/paged-table';
import { oneOf } from '../ui/url-state';
import { ReviewSettingFields, reviewSettingsIn } from './start-review';

const addSchedule: Action<Entries> = async (api, entries) => {
  const { nextRunAt } = await api('POST schedules', {
    body: {
      every: oneOf(PERIODS, entries.text('every')) ?? 'month',
      firstRunAt: new Date(entries.text('first')).toISOString(),
      label: entries.optional('label'),
      settings: reviewSettingsIn(entries),
    },
  });
  return `Scheduled. The first review runs on ${moment(nextRunAt)}.`;
};

function AddSchedule(): ReactNode {
  return (
    <FormButton
      label="Schedule a review"
      icon={CalendarClock}
      title="Schedule a review"
      submit="Schedule"
      size={500}
      action={addSchedule}
    >
      <TextInput name="label" label="Name" placeholder="Optional" maxLength={200} data-autofocus />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <NativeSelect name="every" label="Every" data={[...PERIODS]} defaultValue="month" />
        <TextInput
          type="datetime-local"
          name="first"
          label="First run"
          defaultValue={`${dateInDays(1)}T06:00`}
          required
        />
      </SimpleGrid>
      <ReviewSettingFields />
    </FormButton>
  );
}

export function Schedules(): ReactNode {
  const mayPlan = useWorkspace().may('plan');
  return (
    <Panel
      title="Schedules"
      lead="A scheduled review runs by itself, and the approval rules settle its small changes."
      actions={mayPlan && <AddSchedule />}
    >
      <LoadedTable
        label="Schedules"
        query={useAnswer('GET schedules', {})}
        rowKey={({ id }) => id}
        empty={<p className="soft">Nothing is scheduled.</p>}
        columns={[
          {
            title: 'Name',
            cell: ({ label, settings: { strategy, service_level: level } }) => (
              <Detailed detail={[strategy, level && percent(level)].filter(Boolean).join(', ')}>
                {label || 'Review'}
              </Detailed>
            ),
          },
          { title: 'Runs', cell: ({ every }) => `Every ${every}`, kind: 'short' },
          { title: 'Next run', cell: ({ nextRunAt }) => moment(nextRunAt), kind: 'short' },
          { title: 'Set by', cell: ({ createdBy }) => createdBy },
          mayPlan && {
            title: 'Actions',
            kind: 'actions',
            cell: ({ id, label, every }) => (
              <FormButton
                label="Stop"
                name={`Stop ${label || 'review'}`}
                look="row"
                title="Stop this schedule?"
                danger
                action={(api) => api('DELETE schedules/{scheduleId}', { params: { scheduleId: id } })}
              >
                <p>The review will no longer run every {every}. Past reviews stay.</p>
              </FormButton>
            ),
          },
        ]}
      />
    </Panel>
  );
}
