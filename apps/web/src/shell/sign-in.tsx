import { Button, Code, Divider, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { hasStatus, queryString, send } from '../api/client';
import type { Action } from '../api/use-action';
import { useAnswer } from '../api/use-answer';
import { Form } from '../ui/form';
import { Notice } from '../ui/states';
import { useUrlState } from '../ui/url-state';
import { Doorway } from './doorway';

const SIGN_IN_ERRORS = new Map([
  ['expired', 'That sign-in link has been used, or has expired.'],
  ['refused', 'Your sign-in was refused. Try again, or ask your administrator.'],
  ['unavailable', 'The sign-in provider is not answering. Try again in a moment.'],
]);

/** Loads the app afresh, so that nothing of an earlier session stays in memory. Never resolves. */
function restartAt(path: string): Promise<never> {
  window.location.replace(window.location.origin + path);
  return new Promise(() => undefined);
}

async function startSession(token: string, next: string): Promise<void> {
  await send('POST /v1/session', {}, { token }).catch((error: unknown) => {
    throw hasStatus(error, 401) ? new Error('That key or token is not valid. It may have been revoked.') : error;
  });
  await restartAt(next);
}

export const signOut: Action = async (api) => {
  await api('DELETE /v1/session');
  await restartAt('/');
};

export function SignIn(): ReactNode {
  const oidcUrl = useAnswer('GET /v1/sign-in', {}).data?.oidcUrl;
  const [{ signInError = '', ...rest }] = useUrlState();
  const next = useLocation().pathname + queryString(rest);
  const failure = SIGN_IN_ERRORS.get(signInError);
  return (
    <Doorway title="Sign in">
      {failure && <Notice tone="bad">{failure}</Notice>}
      {oidcUrl ? (
        <>
          <Button component="a" href={oidcUrl + queryString({ next })}>
            Sign in with your company account
          </Button>
          <Divider label="or" />
        </>
      ) : (
        <p className="soft">
          Open the link that <Code>sparewise serve</Code> printed, or enter a key.
        </p>
      )}
      <Form submit="Sign in" action={(_, entries) => startSession(entries.text('token'), next)}>
        <TextInput
          type="password"
          name="token"
          label="API key or operator token"
          autoComplete="off"
          pattern="\s*[!-~]+\s*"
          required
        />
      </Form>
    </Doorway>
  );
}
