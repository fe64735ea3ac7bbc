import { Button, type ButtonProps, Modal } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { Download, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Link } from 'react-router';
import type { Client } from '../api/client';
import { type Action, showFailure, useAction, useClient } from '../api/use-action';
import { Form, type FormProps } from './form';

const LOOKS = {
  main: {},
  plain: { variant: 'default' },
  small: { variant: 'default', size: 'xs' },
  row: { variant: 'subtle', size: 'compact-sm', fz: 13 },
} satisfies Record<string, ButtonProps>;

export interface Looks {
  label: string;
  /** What a screen reader says, where the label does not tell one row's button from the next. */
  name?: string;
  look?: keyof typeof LOOKS;
  icon?: LucideIcon;
  disabled?: boolean;
}

function styled({ label, name, look = 'plain', icon: Icon, disabled }: Looks): ButtonProps & { 'aria-label'?: string } {
  return { ...LOOKS[look], children: label, 'aria-label': name, leftSection: Icon && <Icon size={15} />, disabled };
}

export function LinkButton({ to, ...looks }: Looks & { to: string }): ReactNode {
  return <Button component={Link} to={to} {...styled(looks)} />;
}

/** Acts at once. */
export function ActionButton({ action, ...looks }: Looks & { action: Action }): ReactNode {
  const { mutate, isPending } = useAction(action);
  return <Button {...styled(looks)} loading={isPending} onClick={() => mutate()} />;
}

export function Dialog({ children, ...modal }: ComponentProps<typeof Modal.Root> & { title: string }): ReactNode {
  const { title, ...root } = modal;
  return (
    <Modal.Root radius={10} padding="lg" {...root}>
      <Modal.Overlay backgroundOpacity={0.45} color="#0f2f3a" />
      <Modal.Content>
        <Modal.Header role="none">
          <Modal.Title>{title}</Modal.Title>
          <Modal.CloseButton aria-label="Close" />
        </Modal.Header>
        <Modal.Body>{children}</Modal.Body>
      </Modal.Content>
    </Modal.Root>
  );
}

interface DialogButtonProps extends Looks {
  title: string;
  size?: number | string;
  children: (close: () => void) => ReactNode;
}

export function DialogButton({ title, size, children, ...looks }: DialogButtonProps): ReactNode {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <Button {...styled(looks)} aria-haspopup="dialog" onClick={open} />
      <Dialog title={title} size={size} opened={opened} onClose={close}>
        {children(close)}
      </Dialog>
    </>
  );
}

type FormButtonProps = Omit<DialogButtonProps, 'children'> & Omit<FormProps, 'close'>;

/** Opens a form, or asks before it acts. */
export function FormButton({ submit, danger, action, children, ...dialog }: FormButtonProps): ReactNode {
  return (
    <DialogButton {...dialog}>
      {(close) => (
        <Form submit={submit ?? dialog.label} danger={danger} action={action} close={close}>
          {children}
        </Form>
      )}
    </DialogButton>
  );
}

function save(file: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(file);
  link.download = file instanceof File ? file.name : '';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Fetches a file and then saves it, so that a refusal is shown in words and a broken transfer saves nothing. */
export function DownloadButton({ file, ...looks }: Looks & { file: (api: Client) => Promise<Blob> }): ReactNode {
  const api = useClient();
  const { mutate, isPending } = useMutation({ mutationFn: () => file(api), onSuccess: save, onError: showFailure });
  return <Button {...styled({ icon: Download, ...looks })} loading={isPending} onClick={() => mutate()} />;
}
