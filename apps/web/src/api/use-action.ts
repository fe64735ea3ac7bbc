import { notifications } from '@mantine/notifications';
import { useMutation, type UseMutationResult, useQueryClient } from '@tanstack/react-query';
import { useParams } from 'react-router';
import { type Client, hasStatus, send } from './client';

/** Does something through the API. Any text that it returns is shown as a confirmation. */
export type Action<Given = void> = (api: Client, given: Given) => Promise<unknown>;

const closeButtonProps = { 'aria-label': 'Dismiss' };

export function showFailure(error: Error): void {
  const title = hasStatus(error, 409) ? 'Conflict: nothing was changed' : 'That did not work';
  notifications.show({ title, message: error.message, color: 'red', autoClose: 15_000, closeButtonProps });
}

export function useClient(): Client {
  const { workspace } = useParams();
  return (at, ...[input]) => send(at, input, { workspace });
}

/**
 * Runs an action, and then reloads what is on the screen. It does so after a failure too, since a conflict means that
 * the screen is out of date. With `inline`, the caller shows the failure.
 */
export function useAction<Given = void>(
  action: Action<Given>,
  { inline = false } = {},
): UseMutationResult<unknown, Error, Given> {
  const api = useClient();
  const cache = useQueryClient();
  return useMutation({
    mutationFn: (given: Given) => action(api, given),
    onSuccess: (message) => {
      if (typeof message === 'string') notifications.show({ message, role: 'status', closeButtonProps });
    },
    onError: (error) => {
      // The reload after a conflict may take away the form that would have shown it.
      if (!inline || hasStatus(error, 409)) showFailure(error);
    },
    onSettled: (_, error) => {
      const reloaded = cache.invalidateQueries();
      // A button stays busy until its effect shows. A form must close, or show its failure, at once.
      return inline || error ? undefined : reloaded;
    },
  });
}
