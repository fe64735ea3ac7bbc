import { Button, Group, Stack, TextInput, type TextInputProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Action, useAction } from '../api/use-action';
import { Failure } from './states';

/** What was entered in a form's named fields. An empty field gives undefined. */
export class Entries {
  constructor(private readonly data: FormData) {}

  /** For a field that must be filled. */
  text(name: string): string {
    return String(this.data.get(name) ?? '').trim();
  }

  optional(name: string): string | undefined {
    return this.text(name) || undefined;
  }

  number(name: string): number | undefined {
    return this.optional(name) === undefined ? undefined : Number(this.text(name));
  }

  /** A percentage, as a share of 1. */
  share(name: string): number | undefined {
    const percentage = this.number(name);
    return percentage === undefined ? undefined : Number((percentage / 100).toPrecision(12));
  }

  flag(name: string): boolean {
    return this.data.has(name);
  }
}

export const asPercentage = (share?: number): number | undefined => share && Number((share * 100).toPrecision(12));

export function NumberField(props: TextInputProps): ReactNode {
  return <TextInput type="number" step="any" min={0} {...props} />;
}

export interface FormProps {
  /** The words on the button. Without them the form is read-only. */
  submit?: string;
  danger?: boolean;
  action: Action<Entries>;
  /** Called on success, and on Cancel. */
  close?: () => void;
  children: ReactNode;
}

/** A form that stays as it was filled in, with the reason, when the server refuses it. */
export function Form({ submit, danger, action, close, children }: FormProps): ReactNode {
  const { mutate, isPending, error } = useAction(action, { inline: true });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!isPending) mutate(new Entries(new FormData(event.currentTarget)), { onSuccess: close });
      }}
    >
      <Stack renderRoot={(props) => <fieldset {...props} disabled={!submit} />} m={0} p={0} bd={0} miw={0}>
        {children}
        <Failure error={error} />
        {submit && (
          <Group justify="flex-end" gap="xs">
            {close && (
              <Button variant="default" onClick={close}>
                Cancel
              </Button>
            )}
            <Button type="submit" color={danger ? 'red' : undefined} loading={isPending}>
              {submit}
            </Button>
          </Group>
        )}
      </Stack>
    </form>
  );
}
