import { SimpleGrid, TextInput } from '@mantine/core';
import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { uploadOf } from '../api/client';
import type { Action } from '../api/use-action';
import { ApprovalField, approvalIn } from '../reviews/start-review';
import { useWorkspace } from '../shell/workspace';
import { ActionButton, DialogButton } from '../ui/buttons';
import { FileDrop, withFiles } from '../ui/file-drop';
import { type Entries, Form, NumberField } from '../ui/form';

function usePlanOpener(): (plan: { id: string }) => Promise<void> {
  const navigate = useNavigate();
  const { link } = useWorkspace();
  return async ({ id }) => navigate(link('network/plan', { plan: id }));
}

function PlanForm({ close }: { close: () => void }): ReactNode {
  const open = usePlanOpener();
  const [files, setFiles] = useState<File[]>([]);
  const start: Action<Entries> = async (api, entries) => {
    if (files.length === 0) throw new Error('Add the network’s tables first.');
    const goal = { targetAvailability: entries.share('availability'), budget: entries.number('budget') };
    const query = { ...goal, label: entries.optional('label'), approval: approvalIn(entries) };
    await open(await api('POST network-plans', { query, body: uploadOf(files) }));
  };
  return (
    <Form submit="Plan" action={start} close={close}>
      <FileDrop title="Drop the network’s tables here" onFiles={(added) => setFiles(withFiles(files, added))}>
        {files.length > 0
          ? `Chosen: ${files.map(({ name }) => name).join(', ')}`
          : 'Its nodes, lanes, parts, suppliers, repairs and failures, and any settings.yaml.'}
      </FileDrop>
      <TextInput name="label" label="Name" placeholder="Optional" maxLength={200} />
      <SimpleGrid cols={2}>
        <NumberField name="availability" label="Target availability, %" placeholder="Optional" min={1} max={99.999} />
        <NumberField name="budget" label="Or a budget" placeholder="Optional" />
      </SimpleGrid>
      <ApprovalField />
    </Form>
  );
}

export function StartPlan(): ReactNode {
  return (
    useWorkspace().may('feed') && (
      <DialogButton label="Plan a network" icon={Play} look="main" title="Plan a network" size={560}>
        {(close) => <PlanForm close={close} />}
      </DialogButton>
    )
  );
}

export function StartExample(): ReactNode {
  const open = usePlanOpener();
  return (
    useWorkspace().may('plan') && (
      <ActionButton label="Plan the example" action={async (api) => open(await api('POST network-example'))} />
    )
  );
}
